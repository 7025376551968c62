"""A Pi with the package installed and a panel set up, and the judge watching its pins."""

import base64
import json
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

from header import tracing_arguments
from judge import Judge
from machine import Failure, Machine
from panels import TFT, Panel

TRACING = "/sys/kernel/tracing"
MARKER = f"{TRACING}/trace_marker"
SETTINGS = "/etc/paneld/paneld.conf"
BOOT = "/boot/firmware"
# Of the guest's own time, in steps of about POLL_S
WAIT_LIMIT_S = 30
POLL_S = 0.05


@dataclass(frozen=True)
class Setup:
    panel: Panel | None  # None: the package is installed, and no more
    outputs_persist: bool = True  # Raspberry Pi's kernels keep a freed output's level; mainline's do not

    def __str__(self) -> str:
        persistence = "persistent" if self.outputs_persist else "released"
        return f"{self.panel.name if self.panel else 'no panel'}, outputs {persistence}"


def expect(actual: object, wanted: object, what: str) -> None:
    if actual != wanted:
        raise Failure(f"{what}: {actual!r}, not {wanted!r}")


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Failure(complaint)


class Rig:
    machine: Machine
    judge: Judge

    def __init__(self, kernel: Path, blank_card: Path, work: Path) -> None:
        self._kernel, self._blank_card, self.work = kernel, blank_card, work
        work.mkdir(exist_ok=True)
        self.setup: Setup | None = None  # None while switched off
        self.trace: list[str] = []

    def prepare(self, setup: Setup) -> None:
        """Takes the user's way there: install, `panelctl setup`, reboot."""
        if self.setup == setup:
            return
        if self.setup and not setup.panel:
            self.pull_plug()
        if not self.setup:
            subprocess.run(["cp", "--sparse=always", self._blank_card, self.work / "card.img"], check=True)
            self._boot(Setup(None), overlay=None)
            self.install()
        if setup.panel:
            self._set_up(setup.panel)
            self.reboot(setup)
            self.wait_until_lit()

    def install(self) -> None:
        self.run(f"dpkg --force-unsafe-io --install {BOOT}/paneld.deb")

    def reboot(self, setup: Setup) -> list[str]:
        """Plays the firmware's part too. Returns the trace of the boot that ended."""
        overlay = None
        if "dtoverlay=paneld" in self.run(f"cat {BOOT}/config.txt").split():
            overlay = self.read(f"{BOOT}/overlays/paneld.dtbo")
        complaints = self.run("dmesg | grep -E 'WARNING:|BUG:|Oops' || true")
        require(not complaints, f"the kernel complained:\n{complaints}")
        self.setup = None
        self._follow(self.machine.shut_down())
        require(self.judge.off(), f"shutdown left the panel with {sorted(self.judge.facts)}")
        ended = self.trace
        self._boot(setup, overlay)
        return ended

    def pull_plug(self) -> None:
        if self.setup:
            self.machine.pull_plug()
        self.setup = None

    def run(self, command: str) -> str:
        return self.machine.run(command)

    def succeeds(self, command: str) -> bool:
        return self.machine.attempt(command)[0] == 0

    def refusal(self, command: str) -> str:
        status, output = self.machine.attempt(command)
        expect(status, 1, f"the exit status of `{command}`, which printed {output!r}")
        return output

    def read(self, path: str) -> bytes:
        return base64.b64decode(self.run(f"base64 -w0 {path}"))

    def write(self, path: str, content: bytes) -> None:
        self.run(f"base64 -d <<<{base64.b64encode(content).decode()} >{path}")

    def status(self) -> Any:
        return json.loads(self.run("panelctl status --json"))

    def service(self, key: str, unit: str = "paneld") -> str:
        return self.run(f"systemctl show --value -p {key} {unit}")

    def observe(self) -> Judge:
        """Brings the judge up to date, and fails on any broken rule."""
        self._follow(self.run(f"dd if={TRACING}/trace_pipe iflag=nonblock bs=64k 2>/dev/null; true"))
        return self.judge

    def note(self, text: str) -> None:
        self.run(f"echo '{text}' >{MARKER}")

    def mark(self) -> int:
        return len(self.observe().edges)

    def edges_since(self, mark: int) -> list[str]:
        return [edge for _, edge in self.observe().edges[mark:]]

    def expect_undisturbed(self, mark: int) -> None:
        """The panel is lit, and has been all along."""
        moved = [edge for edge in self.edges_since(mark) if self.judge.panel.disp or "BUFFER" not in edge]
        expect((moved, self.judge.lit()), ([], True), "the edges seen, and whether the panel is lit")

    def wait_until(self, what: str, condition: Callable[[], object]) -> None:
        limit = self._uptime_after(0) + WAIT_LIMIT_S
        while not condition():
            if self._uptime_after(POLL_S) > limit:
                raise Failure(f"waited in vain for {what}; the pins show {sorted(self.judge.facts)}")

    def wait_until_lit(self) -> None:
        """Both by the pins and by the daemon's own account."""
        self.wait_until("a lit panel", lambda: self.observe().lit() and self.succeeds(
            "[[ $(panelctl power) == on ]]") and self.observe().lit())

    def wait_until_off(self) -> None:
        self.wait_until("a dark panel", lambda: self.observe().off())

    def _uptime_after(self, pause: float) -> float:
        return float(self.run(f"pause {pause}; read -r up _ </proc/uptime; echo $up"))

    def _follow(self, text: str) -> None:
        for line in text.splitlines():
            self.trace.append(line)
            self.judge.follow(line)
        require(not self.judge.violations, "the kernel's trace shows\n" + "\n".join(self.judge.violations))

    def _set_up(self, panel: Panel) -> None:
        self.run("systemctl stop paneld")
        trust = "timing = { trust_clock = true; };" if panel is TFT else ""
        self.run(f"mkdir -p /etc/paneld; echo 'version = 1; connector = \"Virtual-1\"; {trust}' >{SETTINGS}")
        self.run(f"panelctl setup {panel.name} --yes")

    def _boot(self, setup: Setup, overlay: bytes | None) -> None:
        tree = self.work / "board.dtb"
        shutil.copy(self._kernel / "board.dtb", tree)
        # Bluetooth would take the serial port.
        subprocess.run(["fdtput", "-r", tree, "/soc/serial@7e201000/bluetooth"], check=True)
        if overlay:
            subprocess.run(["fdtoverlay", "-i", tree, "-o", tree, "-"], input=overlay, check=True)
        arguments = [f"pinctrl_bcm2835.persist_gpio_outputs={setup.outputs_persist:d}",
                     "video=Virtual-1:640x480@60", "vt.global_cursor_default=0",
                     "drm_kms_helper.drm_fbdev_overalloc=134",
                     *tracing_arguments(int((self._kernel / "crtc-mode-offset").read_text()))]
        self.judge, self.trace = Judge(setup.panel or TFT, setup.outputs_persist), []
        self.machine = Machine(self._kernel / "Image", tree, self.work / "card.img", arguments)
        self.setup = setup
        self.machine.wait_for_shell()
        # Page flips would swamp the serial port.
        self.run(f"echo 'buffer == 0' >{TRACING}/events/kprobes/plane_set/filter")
