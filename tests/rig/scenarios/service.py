"""What systemctl and an upgrade do to a lit panel."""

import glass
from panels import LAMP_PWM_PIN
from rig import SETTINGS, Rig, expect, require
from scenario import STNS, TFT_PERSISTENT, TFTS, scenario


@scenario(*TFTS, *STNS)
def restart_keeps_the_picture(rig: Rig) -> None:
    mark = rig.mark()
    rig.run("systemctl restart paneld && panelctl pattern green && systemctl restart paneld")
    glass.wait_for_colour(rig, "green")
    rig.run("panelctl pattern off")
    rig.expect_undisturbed(mark)


@scenario(*TFTS, *STNS)
def stop_powers_down_and_start_waits_out_the_rest(rig: Rig) -> None:
    rig.run("systemctl stop paneld && systemctl start paneld")
    rig.wait_until_lit()
    rig.run("systemctl stop paneld")
    require(rig.observe().off(), "stop returned before the panel was off")
    expect(rig.service("Result"), "success", "the service's result")
    rig.wait_until("the guard to stop", lambda: rig.service("ActiveState", "paneld-guard") == "inactive")
    rig.run("systemctl start paneld")


@scenario(TFT_PERSISTENT)
def reload_takes_good_settings_only(rig: Rig) -> None:
    def wait_for_duty(duty: float) -> None:
        rig.wait_until(f"a duty of {duty}",
                       lambda: round(rig.observe().header.duty(LAMP_PWM_PIN), 2) == duty)

    mark, pid = rig.mark(), rig.service("MainPID")
    rig.run(f"cp {SETTINGS} /run/good.conf && panelctl backlight 100")
    rig.run(f"echo 'lamp = {{ ceiling_percent = 60; }};' >>{SETTINGS} && systemctl reload paneld")
    wait_for_duty(0.6)
    rig.run(f"sed -i 's/ceiling_percent = 60/ceiling_percent = 600/' {SETTINGS}")
    rig.refusal("systemctl reload paneld")
    rig.run("panelctl backlight 50 && panelctl backlight 100")
    wait_for_duty(0.6)
    rig.run(f"cp /run/good.conf {SETTINGS} && systemctl reload paneld")
    wait_for_duty(1)
    expect(rig.service("MainPID"), pid, "the daemon's process")
    rig.expect_undisturbed(mark)


@scenario(TFT_PERSISTENT, STNS[1])
def upgrade_keeps_panel_and_settings(rig: Rig) -> None:
    """dpkg runs the same scripts, with the same arguments, for a newer version as for this one."""
    rig.run("panelctl backlight 42")
    mark, pid = rig.mark(), rig.service("MainPID")
    files = f"cat {SETTINGS} /boot/firmware/config.txt"
    before = rig.run(files)
    rig.install()
    require(rig.service("MainPID") not in (pid, "0"), "no new daemon runs")
    expect((rig.run(files), rig.status()["backlight"]), (before, 42), "settings and brightness")
    rig.expect_undisturbed(mark)
