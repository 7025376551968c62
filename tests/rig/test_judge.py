"""The judge passes a correct sequence, and names each way of spoiling it."""

import unittest

from judge import Judge
from panels import STN, TFT, Panel

VGA = "khz=25175 width=640 htotal=800 height=480 vsync_start=490 vtotal=525"
XGA = "khz=65000 width=1024 htotal=1344 height=768 vsync_start=771 vtotal=806"
RASTER = "khz=19200 width=101 htotal=133 height=1925 vsync_start=1926 vtotal=1928"


def kernel_events(panel: Panel) -> dict[str, list[str]]:
    """What the kernel prints for each step that a test can name."""
    def drive(pin: int | None, level: int) -> list[str]:
        number = 512 + (pin or 0)
        return [f"gpio_value: {number} set {level}", f"gpio_direction: {number} out (0)"]

    def pwm(channel: int, duty: int) -> list[str]:
        return [f"pin_muxed: (f+0x0/0x20) function=2 pin={18 + channel}",
                f"pwm_apply: pwmchip0.{channel}: period=1000 duty_cycle={duty} polarity=0 "
                "enabled=1 err=0"]

    return {
        "vga": [f"crtc_started: (f+0x0/0x20) {VGA}"],
        "xga": [f"crtc_started: (f+0x0/0x20) {XGA}"],
        "raster": [f"crtc_started: (f+0x0/0x20) {RASTER}"],
        "blank": ["crtc_stopped: (f+0x0/0x20)"],
        "lose-buffer": ["plane_set: (f+0x0/0x20) buffer=0 caller=drm_framebuffer_remove+0x1f0/0x440"],
        "+vdd": drive(panel.vdd, 1),
        "-vdd": drive(panel.vdd, 0),
        "free-vdd": [f"pin_freed: (f+0x0/0x20) pin={panel.vdd}"],
        "+gate": [f"pin_muxed: (f+0x0/0x20) function=6 pin={pin}" for pin in panel.bus],
        "-gate": [f"pin_freed: (f+0x0/0x20) pin={pin}" for pin in panel.bus],
        "+scan": drive(10, 1),
        "+vcont": pwm(1, 590),
        "low-vcont": pwm(1, 200),
        "-vcont": pwm(1, 0),
        "+disp": drive(panel.disp, 1),
        "-disp": drive(panel.disp, 0),
        "+lamp": pwm(0, 500) + drive(panel.lamp, 1),
        "-lamp": drive(panel.lamp, 0),
    }


def play(panel: Panel, script: str, outputs_persist: bool = False) -> Judge:
    """A script is the names of steps, with numbers for the milliseconds between them."""
    judge, seconds = Judge(panel, outputs_persist), 1.0
    for word in script.split():
        if word.isdigit():
            seconds += int(word) / 1000
            continue
        for event in kernel_events(panel)[word]:
            judge.follow(f"  paneld-99  [001] d..1.  {seconds:.6f}: {event}")
    return judge


TFT_UP = "vga +vdd +gate +lamp"
TFT_DOWN = "-lamp -gate -vdd"
STN_UP = "raster +vdd 20 +gate 50 +vcont 50 +disp +lamp"
STN_DOWN = "-lamp -disp 500 -vcont -gate -vdd"
SPOILED = [
    (TFT, "vga +gate +vdd", "ANY_INPUT without VDD"),
    (TFT, "+scan +vdd", "ANY_INPUT without VDD"),
    (TFT, "vga +vdd +lamp +gate", "LAMP without SIGNALS"),
    (TFT, "+vdd +gate vga", "GATE_AJAR without LEGAL_MODE"),
    (TFT, "xga +vdd +gate", "GATE_AJAR without LEGAL_MODE"),
    (TFT, f"{TFT_UP} -gate -lamp -vdd", "LAMP without GATE_OPEN"),
    (TFT, f"{TFT_UP} -lamp -vdd -gate", "ANY_INPUT without VDD"),
    (TFT, f"{TFT_UP} free-vdd", "LAMP without VDD"),
    (TFT, f"{TFT_UP} {TFT_DOWN} 499 +vdd", "+VDD too soon after -VDD"),
    (STN, "vga +vdd 20 +gate", "GATE_AJAR without LEGAL_MODE"),
    (STN, "raster +vdd 19 +gate", "+GATE_AJAR too soon after +VDD"),
    (STN, "raster +vdd 20 +gate 49 +vcont", "+VCONT too soon after +SIGNALS"),
    (STN, "raster +vdd 20 +gate 50 +vcont 49 +disp", "+DISP too soon after +VCONT"),
    (STN, "raster +vdd 20 +gate 50 +vcont 50 +lamp +disp", "LAMP without DISP"),
    (STN, f"{STN_UP} blank", "DISP without SIGNALS"),
    (STN, f"{STN_UP} vga", "DISP without SIGNALS"),
    (STN, f"{STN_UP} -lamp -gate", "DISP without SIGNALS"),
    (STN, f"{STN_UP} lose-buffer", "DISP without BUFFER"),
    (STN, f"{STN_UP} low-vcont", "DISP without VCONT_LEGAL"),
    (STN, f"{STN_UP} -lamp -disp 499 -vcont", "-VCONT too soon after -DISP"),
    (STN, f"{STN_UP} -lamp -disp 499 +disp", "+DISP too soon after -DISP"),
    (STN, f"{STN_UP} -lamp -disp 500 -gate -vcont", "VCONT without GATE_OPEN"),
]


class JudgeTest(unittest.TestCase):
    def test_correct_cycles_pass(self) -> None:
        for panel, up, down in (TFT, TFT_UP, TFT_DOWN), (STN, STN_UP, STN_DOWN):
            judge = play(panel, f"{up} {down} 500 {up}")
            self.assertEqual((judge.violations, judge.lit(), judge.off()), ([], True, False))
            judge = play(panel, f"{up} {down}")
            self.assertEqual((judge.violations, judge.lit(), judge.off()), ([], False, True))

    def test_half_way_is_neither_lit_nor_off(self) -> None:
        judge = play(TFT, "vga +vdd +gate")
        self.assertEqual((judge.lit(), judge.off()), (False, False))

    def test_a_freed_output_keeps_its_level_only_with_persistence(self) -> None:
        self.assertTrue(play(TFT, f"{TFT_UP} free-vdd", outputs_persist=True).lit())
        self.assertFalse(play(TFT, f"{TFT_UP} free-vdd", outputs_persist=False).lit())

    def test_each_spoiled_sequence_is_caught(self) -> None:
        for panel, script, complaint in SPOILED:
            with self.subTest(script):
                self.assertIn(complaint, "\n".join(play(panel, script).violations))

    def test_a_gap_in_the_trace_is_not_passed_over(self) -> None:
        with self.assertRaises(ValueError):
            Judge(TFT, False).follow("CPU:1 [LOST 12 EVENTS]")
