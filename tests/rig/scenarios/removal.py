"""Removing the package from under a lit panel."""

from pathlib import Path

from rig import BOOT, Rig, expect, require
from scenario import STN_RELEASED, scenario

STOCK_CONFIG_TXT = Path(__file__).parent.parent / "config.txt"


@scenario(STN_RELEASED)
def remove_then_purge(rig: Rig) -> None:
    rig.run("dpkg --remove paneld")
    require(rig.observe().off(), "removal left the panel powered")
    expect(rig.read(f"{BOOT}/config.txt"), STOCK_CONFIG_TXT.read_bytes(), "config.txt")
    expect(rig.run(f"ls {BOOT}/overlays"), "", "the overlays left")
    rig.run(f"grep -rl {rig.judge.panel.name} /etc/paneld")
    rig.run("dpkg --purge paneld")
    left = rig.run("find /boot /etc /run/paneld /usr /var/lib -name '*panel[dc]*' 2>/dev/null; true")
    expect(left, f"{BOOT}/paneld.deb", "what purging left")
    expect(rig.service("MainPID", "paneld-guard"), "0", "the guard's process")
    require(rig.observe().off(), "the panel did not stay off")
    rig.pull_plug()
