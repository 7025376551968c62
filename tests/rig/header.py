"""The state of the Pi's header pins and display, rebuilt from the kernel's trace alone."""

import re
from dataclasses import dataclass, field

# Pin functions, as the BCM2835's FSEL registers number them
INPUT, OUTPUT, DPI = 0, 1, 6
PWM_OF_PIN = {18: (2, 0), 19: (2, 1)}  # pin: (function, channel)
FIRST_GPIO_NUMBER = 512
EVENT = re.compile(r" (\d+\.\d+): (\w+): (.*)")


def tracing_arguments(crtc_mode_offset: int) -> list[str]:
    """Kernel arguments that record, from the start of boot, all that Header needs."""
    # These are offsets in struct drm_display_mode.
    members = {"khz": (0, "s32"), "width": (4, "u16"), "htotal": (10, "u16"),
               "height": (14, "u16"), "vsync_start": (16, "u16"), "vtotal": (20, "u16")}
    mode = ",".join(f"{name}=+{crtc_mode_offset + offset}(%x0):{kind}"
                    for name, (offset, kind) in members.items())
    probes = [
        "p:pin_muxed,bcm2835_pmx_set,function=%x1:u32,pin=%x2:u32",
        "p:pin_freed,bcm2835_pmx_free,pin=%x1:u32",
        f"p:crtc_started,vkms_crtc_atomic_enable,{mode}",
        "p:crtc_stopped,vkms_crtc_atomic_disable",
        "p:plane_set,drm_atomic_set_fb_for_plane,buffer=%x1:u64,caller=%x30:symbol",
    ]
    return ["trace_buf_size=4M", "trace_event=gpio:gpio_value,gpio:gpio_direction,pwm:pwm_apply",
            "kprobe_event=" + ";".join(probes)]


@dataclass(frozen=True)
class Mode:
    khz: int
    width: int
    htotal: int
    height: int
    vsync_start: int
    vtotal: int

    @property
    def hertz(self) -> float:
        return self.khz * 1000 / (self.htotal * self.vtotal)


@dataclass
class Header:
    outputs_persist: bool
    seconds: float = 0
    functions: dict[int, int] = field(default_factory=dict)
    latched_high: set[int] = field(default_factory=set)
    duties: dict[int, float] = field(default_factory=dict)
    mode: Mode | None = None  # None while nothing is scanned out
    buffer_lost: bool = False
    note: str = ""  # what the last line said, if the test itself wrote it

    def function(self, pin: int) -> int:
        return self.functions.get(pin, INPUT)

    def high(self, pin: int) -> bool:
        """An input counts as low: the wiring guide asks for pull-downs."""
        return self.function(pin) == OUTPUT and pin in self.latched_high

    def duty(self, pin: int) -> float:
        function, channel = PWM_OF_PIN[pin]
        return self.duties.get(channel, 0) if self.function(pin) == function else self.high(pin)

    def follow(self, line: str) -> None:
        if "LOST" in line and "EVENTS" in line:
            raise ValueError(f"the trace has a gap: {line}")
        if not (event := EVENT.search(line)):
            return
        self.seconds = float(event[1])
        self.note = event[3] if event[2] == "tracing_mark_write" else ""
        words = event[3].split()
        values = {name: int(value) for name, value in re.findall(r"(\w+)=(-?\d+)", event[3])}
        match event[2], words:
            case "gpio_value", [number, "set", "0"]:
                self.latched_high.discard(int(number) - FIRST_GPIO_NUMBER)
            case "gpio_value", [number, "set", _]:
                self.latched_high.add(int(number) - FIRST_GPIO_NUMBER)
            case "gpio_direction", [number, direction, "(0)"]:
                function = OUTPUT if direction == "out" else INPUT
                self.functions[int(number) - FIRST_GPIO_NUMBER] = function
            case "pin_muxed", _:
                self.functions[values["pin"]] = values["function"]
            case "pin_freed", _:
                if not (self.outputs_persist and self.function(values["pin"]) == OUTPUT):
                    self.functions[values["pin"]] = INPUT
            case "pwm_apply", [name, *_] if values["err"] == 0:
                share = values["duty_cycle"] / max(values["period"], 1)
                share = 1 - share if values["polarity"] else share
                self.duties[int(name.rstrip(":").split(".")[1])] = share * values["enabled"]
            case "crtc_started", _:
                self.mode, self.buffer_lost = Mode(**values), False
            case "crtc_stopped", _:
                self.mode = None
            # A buffer was destroyed while on the screen, as when its owner dies.
            case "plane_set", [*_, caller] if caller.startswith("caller=drm_framebuffer_remove"):
                self.buffer_lost = True
