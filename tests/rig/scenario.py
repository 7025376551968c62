"""The list of scenarios, each with the set-ups that it runs on."""

from typing import Callable

from panels import STN, STRICT_TFT, TFT
from rig import Rig, Setup

Scenario = Callable[[Rig], None]

BARE = Setup(None)
TFT_PERSISTENT = Setup(TFT)
TFT_RELEASED = Setup(STRICT_TFT, outputs_persist=False)
STN_PERSISTENT = Setup(STN)
STN_RELEASED = Setup(STN, outputs_persist=False)
TFTS = (TFT_PERSISTENT, TFT_RELEASED)
STNS = (STN_PERSISTENT, STN_RELEASED)

# In the order of running, with one boot for each set-up
SCENARIOS: dict[Setup, list[Scenario]] = {setup: [] for setup in (BARE, *TFTS, *STNS)}


def scenario(*setups: Setup) -> Callable[[Scenario], Scenario]:
    """A scenario finds the panel lit, if there is one, and leaves it so."""
    def register(function: Scenario) -> Scenario:
        for setup in setups:
            SCENARIOS[setup].append(function)
        return function
    return register
