"""What the glass shows, by `panelctl screenshot`, in names of colours."""

import io

from PIL import Image

from rig import Rig

NAMES = ["black", "blue", "green", "cyan", "red", "magenta", "yellow", "white"]
# Just inside the middle of each edge
EDGES = {"top": (320, 12), "right": (627, 240), "bottom": (320, 467), "left": (12, 240)}
EDGE_AFTER_TURN = {0: "top", 90: "right", 180: "bottom", 270: "left"}


def edge_colours(rig: Rig) -> dict[str, str]:
    rig.run("panelctl screenshot --ignore-lamp /run/glass.png")
    image = Image.open(io.BytesIO(rig.read("/run/glass.png"))).convert("RGB")
    colours = {}
    for edge, place in EDGES.items():
        red, green, blue = (level > 60 for level in image.getpixel(place))
        colours[edge] = NAMES[4 * red + 2 * green + blue]
    return colours


def wait_for_colour(rig: Rig, colour: str) -> None:
    rig.wait_until(f"a {colour} picture", lambda: set(edge_colours(rig).values()) == {colour})


def wait_for_red_edge(rig: Rig, edge: str) -> None:
    wanted = {name: "red" if name == edge else "black" for name in EDGES}
    rig.wait_until(f"a red band at the {edge}", lambda: edge_colours(rig) == wanted)


def write_red_band_on_console(rig: Rig) -> None:
    rig.run(r"printf '\e[0m\e[2J\e[H\e[41m\e[K\n\e[K\n\e[K\e[0m' >/dev/tty1")


def picture_with_red_band() -> bytes:
    image = Image.new("RGB", (640, 480))
    image.paste((255, 0, 0), (0, 0, 640, 48))
    encoded = io.BytesIO()
    image.save(encoded, "PNG")
    return encoded.getvalue()
