"""What a fitter feels: launch, look-up commands, a key press, and an idle wait."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import median, quantiles

from benchmarks.made_up_site import new_site
from benchmarks.processes import LOCKFIT, MINIMAL, Figure, Terminal, run
from benchmarks.release import NO_SLOWER, OURS, last_release
from tests.workshop import finished

ROUNDS = 11
HOME_IS_UP = "Daylight"
"""The last thing that home draws."""
_LOOK_UPS = (("show", "ZJ2-100x145"), ("select", "--shaft", 100, "--torque", 9), ("sequence", 14))
_PAGE_DOWN, _IDLE_KEY = "\x1b[6~", "\x1b[D"
_SCREWS, _COMPARED = 82, 20
_IDLE_SECONDS = 10
_WITH_AN_OPEN_JOB = """
import sys
from pathlib import Path
from benchmarks.made_up_site import new_site
from tests.workshop import start

with new_site(Path(sys.argv[1]))[0] as workspace:
    start(workspace)
"""
_AT_THE_FIRST_PASS = """
import sys
from pathlib import Path
from benchmarks.made_up_site import new_site
from tests.workshop import run_to, start

with new_site(Path(sys.argv[1]))[0] as workspace:
    run_to(start(workspace, "ZJ2-1000x1110"), "pass_third")
"""


def launch(folder: Path) -> Iterator[Figure]:
    release, home, its_home = last_release(), folder / "ours", folder / "theirs"
    OURS.run(_WITH_AN_OPEN_JOB, home)
    release.run(_WITH_AN_OPEN_JOB, its_home)
    ours, theirs, released, memory, commands = [], [], [], [], {command: [] for command in _LOOK_UPS}
    for _ in range(ROUNDS + 1):  # interleaved; the first round only warms the caches
        with Terminal(MINIMAL, folder) as terminal:
            theirs.append(terminal.until("ready"))
        with release.launch(its_home) as terminal:
            released.append(terminal.until(HOME_IS_UP))
        with OURS.launch(home) as terminal:
            ours.append(terminal.until(HOME_IS_UP))
            terminal.rest(0.5)
            memory.append(terminal.peak_mib)
        for command, times in commands.items():
            times.append(run(home, *command)[0])
    base = median(theirs[1:])

    def against_base(what: str, times: list[float], most: float) -> Figure:
        took = median(times[1:])
        measured = f"{took * 1000:.0f} ms, {took / base:.2f} ×"
        return Figure(what, measured, f"minimal Textual app, {base * 1000:.0f} ms", f"≤ {most} ×", took <= most * base)

    yield against_base("Launch to home", ours, 1.35)
    yield _no_slower("The same, against the last release", 1000 * median(ours[1:]), 1000 * median(released[1:]), 0)
    yield Figure("Memory at home", f"{max(memory[1:]):.0f} MiB", "", "≤ 60 MiB", max(memory[1:]) <= 60)
    yield from (against_base(f"`{command[0]}`, whole process", times, 0.5) for command, times in commands.items())


def _no_slower(what: str, ours: float, released: float, places: int) -> Figure:
    """In milliseconds."""
    measured, baseline = f"{ours:.{places}f} ms, {ours / released:.2f} ×", f"last release, {released:.{places}f} ms"
    return Figure(what, measured, baseline, f"≤ {NO_SLOWER} ×", ours <= NO_SLOWER * released)


def _let_go(terminal: Terminal) -> None:
    """Another key shows that the pedal is not held, which saves waiting for that."""
    terminal.press(_IDLE_KEY, "")
    terminal.rest(0.15)


def key_press(folder: Path) -> Iterator[Figure]:
    with ExitStack() as stack:
        terminals = []
        for name, build in {"ours": OURS, "theirs": last_release(), "begun": OURS}.items():
            build.run(_AT_THE_FIRST_PASS, folder / name)
            terminals.append(stack.enter_context(build.launch(folder / name)))
            terminals[-1].until(HOME_IS_UP)
            terminals[-1].press("\r", "SET WRENCH")
        times, released, early = _three_passes(*terminals)
        spaces = []
        for done in range(1, 11):
            _let_go(terminals[0])
            spaces.append((terminals[0].press(" ", "then"), terminals[0].until(f"{done} of {_SCREWS}")))
    usual, p99 = median(times), quantiles(times, n=100)[98]
    yield _no_slower("Page Down to committed and repainted, median", usual, median(released), 1)
    measured, baseline = f"{p99:.0f} ms, {p99 / usual:.2f} ×", f"its own median, {usual:.1f} ms"
    yield Figure("The same, p99", measured, baseline, "≤ 2.5 ×", p99 <= 2.5 * usual)
    shown, counted = (median(column) * 1000 for column in zip(*spaces, strict=True))
    measured = f"median {shown:.0f} ms; committed and counted after {counted:.0f} ms"
    yield Figure("Space to the next screw on screen", measured, "", "median ≤ 50 ms", shown <= 50)
    first, last = median(early), median(times[-_COMPARED - 1 : -1])
    measured, baseline = f"{last:.1f} ms, {last / first:.2f} ×", f"first 20 of pass 1, {first:.1f} ms"
    yield Figure("The last 20 screws of pass 3", measured, baseline, "≤ 1.1 ×", last <= 1.1 * first)


def _three_passes(ours: Terminal, released: Terminal, begun: Terminal) -> tuple[list[float], list[float], list[float]]:
    """Milliseconds for each press, taken in turn. The job that has just `begun` joins in for the last screws."""
    times, released_times, early_times = [], [], []
    begun.press("w", f"0 of {_SCREWS}")
    for after in ("SET WRENCH", "SET WRENCH", f"0 of {_SCREWS}"):
        for terminal in (ours, released):
            terminal.rest(1.2)
            terminal.press("w", f"0 of {_SCREWS}")
        for done in range(1, _SCREWS + 1):
            expected = f"{done} of {_SCREWS}" if done < _SCREWS else after
            for terminal, its_times in ((ours, times), (released, released_times)):
                _let_go(terminal)
                its_times.append(1000 * terminal.press(_PAGE_DOWN, expected))
            if after != "SET WRENCH" and _SCREWS - _COMPARED <= done < _SCREWS:
                _let_go(begun)
                early_times.append(1000 * begun.press(_PAGE_DOWN, f"{len(early_times) + 1} of {_SCREWS}"))
    return times, released_times, early_times


def idle(folder: Path) -> Iterator[Figure]:
    workspace, _ = new_site(folder, days_ago=0.04)
    with workspace:
        finished(workspace, "ZJ19-200x260")
    with Terminal(LOCKFIT, folder) as lockfit, Terminal(MINIMAL, folder) as minimal:
        lockfit.until("Load in")
        minimal.until("ready")
        lockfit.rest(8)  # past the first backup
        before = lockfit.cpu_seconds, minimal.cpu_seconds
        lockfit.rest(_IDLE_SECONDS)
        after = lockfit.cpu_seconds, minimal.cpu_seconds
    ours, theirs = (100 * (end - start) / _IDLE_SECONDS for start, end in zip(before, after, strict=True))
    yield Figure(
        "Idle in a six-hour wait", f"{ours:.2f} % of a core", f"minimal app, {theirs:.2f} %", "< 1 %", ours < 1
    )
