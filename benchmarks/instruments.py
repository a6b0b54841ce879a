"""A linked wrench: how soon its reading is on the screen, and what an idle link costs."""

import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.interactive import HOME_IS_UP
from benchmarks.made_up_site import new_site
from benchmarks.processes import LOCKFIT, Figure, Terminal
from lockfit.assistant.use_cases.tools.links import LinkRequest, parse_link, save_link
from lockfit.assistant.use_cases.tools.register import Tool, save_tool
from tests.simulators import Controller
from tests.workshop import run_to, start

_SCREWS, _TORQUE, _IN_A_ROW = 82, 333.3, 4
_PAGE_DOWN = "\x1b[6~"
_BETWEEN_SCREWS, _IDLE_SECONDS = 1.4, 10


def wrench(folder: Path) -> Iterator[Figure]:
    workspace, _ = new_site(folder)
    with Controller() as controller:
        with workspace:
            save_tool(workspace, Tool("TW-1", "wrench", 100, 1500, "2020-01-01", "2999-01-01"))
            save_link(workspace, parse_link(workspace, LinkRequest("TW-1", "open-protocol", controller.address)))
            run_to(start(workspace, "ZJ2-1000x1110"), "pass_third")
        with Terminal(LOCKFIT, folder) as terminal:
            terminal.until(HOME_IS_UP)
            terminal.press("\r", "is connected")
            terminal.rest(_BETWEEN_SCREWS)
            terminal.press("w", f"0 of {_SCREWS}")
            key, reading = _medians(terminal, controller)
            before = terminal.cpu_seconds
            terminal.rest(_IDLE_SECONDS)
            share = 100 * (terminal.cpu_seconds - before) / _IDLE_SECONDS
    measured, baseline = f"{reading:.0f} ms, {reading / key:.2f} ×", f"key press, {key:.0f} ms"
    yield Figure("A wrench's reading to committed and repainted", measured, baseline, "≤ 1.5 ×", reading <= 1.5 * key)
    yield Figure("Idle in a pass, with a wrench linked", f"{share:.2f} % of a core", "", "< 1 %", share < 1)


def _medians(terminal: Terminal, controller: Controller) -> tuple[float, float]:
    """Milliseconds for a key press and for a reading, taken in turns of four."""
    keys, readings = [], []
    for done in range(1, 4 * _IN_A_ROW + 1):
        terminal.rest(_BETWEEN_SCREWS)
        began, by_key = time.perf_counter(), (done - 1) // _IN_A_ROW % 2 == 0
        if by_key:
            terminal.press(_PAGE_DOWN, f"{done} of {_SCREWS}")
        else:
            controller.tighten(_TORQUE + done % 7, target=_TORQUE)
            terminal.until(f"{done} of {_SCREWS}")
        (keys if by_key else readings).append(1000 * (time.perf_counter() - began))
    return median(keys), median(readings)
