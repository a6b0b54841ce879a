"""Fails on a survivor that `equivalent.txt` does not explain, and on a line there that names no survivor."""

import argparse
import gc
import json
import os
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from scripts.mutation.areas import AREAS, Area
from scripts.mutation.mutants import Mutant, module_name, mutants_of
from scripts.mutation.suite import Test, with_tests
from scripts.mutation.trial import Trials

EQUIVALENT = Path(__file__).with_name("equivalent.txt")


class Run:
    def __init__(self, killers: Path | None, survivors_only: bool) -> None:
        self._file, self._survivors_only = killers, survivors_only
        self._killers = json.loads(killers.read_bytes()) if killers and killers.exists() else {}
        lines = EQUIVALENT.read_text(encoding="utf-8").splitlines()
        self.explained = {line for line in lines if line and line[0] != "#"}
        self.tried, self.survivors = 0, set[str]()

    def mutate(self, area: Area, wanted: tuple[str, ...]) -> None:
        """Runs none of the area's tests, unless some of its mutants are wanted."""
        files = {file: names for file, names in area.files.items() if _may_hold(f"{module_name(file)} ", wanted)}

        def try_all(tests: dict[str, Test]) -> None:
            trials = Trials(tests, list(files))
            for file, names in files.items():
                self._try(trials, [mutant for mutant in mutants_of(file, names) if mutant.name.startswith(wanted)])

        if files:
            with_tests(area.test_paths, try_all)

    def _try(self, trials: Trials, mutants: list[Mutant]) -> None:
        gc.collect()
        gc.freeze()  # or each child would copy the whole heap
        killers = self._killers
        for mutant in (mutant for mutant in mutants if not (self._survivors_only and killers.get(mutant.name))):
            self.tried += 1
            killers[mutant.name] = trials.killer_of(mutant, killers.get(mutant.name, ""))
            if not killers[mutant.name]:
                self.survivors.add(mutant.name)
                if mutant.name not in self.explained:
                    print("SURVIVES", mutant.name, flush=True)
        for mutant in {mutant.place: mutant for mutant in mutants}.values():
            trials.check_killers(mutant)
        if self._file:
            self._file.write_text(json.dumps(killers), encoding="utf-8")


def _may_hold(module: str, wanted: tuple[str, ...]) -> bool:
    return any(module.startswith(start) or start.startswith(module) for start in wanted)


def _beginnings(word: str) -> list[str]:
    return [f"{module_name(file)} " for file in AREAS[word].files] if word in AREAS else [word]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m scripts.mutation", description=__doc__)
    parser.add_argument(
        "only", nargs="*", help=f"{', '.join(AREAS)}, or how the mutants' names begin, as job/step_tracker"
    )
    parser.add_argument("--killers", type=Path, help="a file that keeps each mutant's killer, to be tried first")
    parser.add_argument("--survivors", action="store_true", help="skip the mutants that have a killer in that file")
    options = parser.parse_args()
    modules = [module for name in AREAS for module in _beginnings(name)]
    for word in options.only:
        if word not in AREAS and not any(_may_hold(module, (word,)) for module in modules):
            parser.error(f"{word} is neither an area nor a module of one")
    wanted = tuple(start for word in options.only or [""] for start in _beginnings(word))
    os.environ["TZ"] = "FAR-5:45"  # on a machine in UTC, local time would pass for it
    time.tzset()
    run = Run(options.killers, options.survivors)
    with TemporaryDirectory() as home:
        os.environ["LOCKFIT_HOME"] = home  # a test that is called without pytest gets no folder of its own
        for area in AREAS.values():
            run.mutate(area, wanted)
    stale = sorted(name for name in run.explained - run.survivors if name.startswith(wanted))
    for name in stale:
        print("STALE", name)
    equivalent, unexplained = len(run.survivors & run.explained), len(run.survivors - run.explained)
    killed = run.tried - len(run.survivors)
    print(f"{run.tried} mutants: {killed} killed, {equivalent} equivalent, {unexplained} unexplained")
    return bool(unexplained or stale)


sys.exit(main())
