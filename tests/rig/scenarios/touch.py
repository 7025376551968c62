"""A touch screen, made with uinput and plugged in while the daemon runs."""

import contextlib
import struct
from typing import Iterator

from rig import Rig, expect
from scenario import TFT_PERSISTENT, scenario

# In evemu's format: INPUT_PROP_DIRECT, BTN_TOUCH, ABS_X and ABS_Y
DESCRIPTION = "\n".join([
    "# EVEMU 1.3", "N: Rig touch screen", "I: 0006 0001 0001 0001", "P: 02 00 00 00 00 00 00 00",
    "B: 00 0b 00 00 00 00 00 00 00",
    *["B: 01 00 00 00 00 00 00 00 00"] * 5, "B: 01 00 04 00 00 00 00 00 00",
    "B: 03 03 00 00 00 00 00 00 00", "A: 00 0 639 0 0 0", "A: 01 0 479 0 0 0", ""])
DEVICE = "/dev/input/event0"
EV_SYN, EV_KEY, EV_ABS, ABS_X, BTN_TOUCH = 0, 1, 3, 0, 0x14a

# A quarter turn clockwise puts the picture's (u, v) at (1 - v, u) on the glass. The matrix undoes it.
MATRICES = {90: "0 1 0 -1 0 1", 180: "-1 0 1 0 -1 1", 270: "0 -1 1 1 0 0", 0: "1 0 0 0 1 0"}


@contextlib.contextmanager
def touch_screen(rig: Rig) -> Iterator[None]:
    rig.write("/run/screen.evemu", DESCRIPTION.encode())
    rig.run("systemd-run --collect --unit=screen evemu-device /run/screen.evemu")
    pid = rig.service("MainPID")
    rig.wait_until("the daemon to open it", lambda: rig.succeeds(f"ls -l /proc/{pid}/fd | grep {DEVICE}$"))
    yield
    rig.run("systemctl stop screen")


def tap(rig: Rig, x: int) -> None:
    rig.run(f"evemu-event {DEVICE} --type EV_ABS --code ABS_X --value {x}")
    for value in 1, 0:
        rig.run(f"evemu-event {DEVICE} --type EV_KEY --code BTN_TOUCH --value {value} --sync")


def events_received(rig: Rig) -> list[tuple[int, ...]]:
    """Type, code and value of each struct input_event."""
    return [event for event in struct.iter_unpack("<16xHHi", rig.read("/run/touches")) if event[0] != EV_SYN]


@scenario(TFT_PERSISTENT)
def waking_touch_is_swallowed_and_the_next_delivered(rig: Rig) -> None:
    with touch_screen(rig):
        rig.run(f"systemd-run --collect --unit=reader -p Type=exec -p StandardInput=file:{DEVICE} "
                "-p StandardOutput=truncate:/run/touches cat")
        rig.run("panelctl saver set sleep 3s")
        rig.wait_until_off()
        tap(rig, 100)
        rig.wait_until_lit()
        rig.run("panelctl saver set sleep default")
        expect(rig.status()["saver"], "awake", "the saver")
        # The grab ends a moment after the lamp lights, sooner than a person could react.
        rig.run("pause 0.2")
        tap(rig, 200)
        rig.wait_until("a release to arrive", lambda: (EV_KEY, BTN_TOUCH, 0) in events_received(rig))
        expect(events_received(rig), [(EV_ABS, ABS_X, 200), (EV_KEY, BTN_TOUCH, 1), (EV_KEY, BTN_TOUCH, 0)],
               "what the other reader received")


@scenario(TFT_PERSISTENT)
def matrix_follows_the_rotation(rig: Rig) -> None:
    with touch_screen(rig):
        for degrees, matrix in MATRICES.items():
            rig.run(f"panelctl rotate {degrees}")
            rig.wait_until(f"udev to give the matrix {matrix}", lambda: (
                f"LIBINPUT_CALIBRATION_MATRIX={matrix}"
                in rig.run(f"udevadm info --query=property {DEVICE} || true").splitlines()))
