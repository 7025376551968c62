"""The default wiring and the datasheets' limits, kept apart from the product's own profiles."""

from dataclasses import dataclass
from typing import Callable

from header import Mode

TFT_BUS = (*range(0, 10), *range(12, 18), *range(20, 26))
STN_BUS = (*range(4, 15), *range(20, 28))
LAMP_PWM_PIN = 18
VCONT_PIN = 19


@dataclass(frozen=True)
class Panel:
    name: str
    accepts: Callable[[Mode], bool]
    bus: tuple[int, ...] = TFT_BUS
    scan: tuple[int, ...] = (10, 11)
    vdd: int = 26
    lamp: int = 27
    disp: int | None = None


def _suits_tcg104(mode: Mode) -> bool:
    return ((mode.width, mode.height) == (640, 480) and 21000 <= mode.khz <= 29000
            and 720 <= mode.htotal <= 1279 and 482 <= mode.vtotal <= 959 and 56 <= mode.hertz <= 75)


def _suits_vg1ac(mode: Mode) -> bool:
    return ((mode.width, mode.height) == (640, 480) and mode.khz <= 28330
            and 770 <= mode.htotal <= 900 and 515 <= mode.vtotal <= 560
            and mode.vtotal - mode.vsync_start == 34)


def _is_stn_raster(mode: Mode) -> bool:
    """Every one of the 241 rows needs room for 240 CP pulses of two pixels each."""
    return (mode.width < 640 and mode.width * mode.height >= 241 * 240 * 2
            and mode.vtotal % 241 == 0 and 70 <= mode.hertz <= 80)


# The rig's console runs plain VGA timing, which is legal on the first of these and not on the second.
TFT = Panel("TCG104VG2AA-G00", _suits_tcg104, scan=(10,))
STRICT_TFT = Panel("TCG057VG1AC-G00", _suits_vg1ac)
STN = Panel("KCS072VG2MA-G16", _is_stn_raster, bus=STN_BUS, scan=(), vdd=16, lamp=15, disp=17)
