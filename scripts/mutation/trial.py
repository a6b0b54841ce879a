"""Tries each mutant in a forked process, against the tests that reach its lines.

`mutmut run` starts pytest afresh for each mutant, which is too slow for thousands, and changes no constant.
"""

import os
import resource
import signal
import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import pytest
from coverage import Coverage

from scripts.mutation.mutants import Mutant
from scripts.mutation.planting import cached_functions, constants_of, holders_of, module_of, plant
from scripts.mutation.suite import Test

AT_IMPORT = "(import)"
_ENDLESS_SECONDS = 5
"""Of processor time, in one test."""
_STUCK_SECONDS = 120
"""By the clock, for a test that waits."""
_MOST_BYTES = 4 * 2**30


class Trials:
    def __init__(self, tests: dict[str, Test], files: Sequence[Path]) -> None:
        self._tests, self._seconds = tests, {}
        self._kills: dict[object, dict[str, int]] = defaultdict(lambda: defaultdict(int))
        coverage = Coverage(data_file=None, config_file=False, include=[str(file) for file in files])
        with coverage.collect():
            for name, test in self._tests.items():
                coverage.switch_context(name)
                began = time.process_time()
                try:
                    test()
                except (Exception, pytest.fail.Exception) as error:  # noqa: BLE001 - any failure of a test
                    pytest.exit(f"{name} fails with no mutant: {error!r}", 1)
                self._seconds[name] = time.process_time() - began
        self._reaching = {file: coverage.get_data().contexts_by_lineno(str(file)) for file in files}
        for file in files:
            for name in constants_of(file):
                holders_of(module_of(file), name)

    def killer_of(self, mutant: Mutant, likeliest: str = "") -> str:
        """The test that fails, crashes or never ends with this mutant. Empty for a survivor."""
        here, in_file = self._kills[mutant.file, mutant.place], self._kills[mutant.file]

        def cost(name: str) -> tuple[bool, float]:
            return name != likeliest, self._seconds[name] / (1 + 30 * here.get(name, 0) + 3 * in_file.get(name, 0))

        if killer := self._first_failure(mutant, sorted(self._tests_for(mutant), key=cost)):
            here[killer] += 1
            in_file[killer] += 1
        return killer

    def check_killers(self, mutant: Mutant) -> None:
        """With the unchanged code planted in a mutant's place, the tests that killed there have to pass."""
        lines = mutant.file.read_text(encoding="utf-8").splitlines(keepends=True)
        unchanged = mutant._replace(source="".join(lines[number - 1] for number in mutant.place.lines))
        if failure := self._first_failure(unchanged, list(self._kills[mutant.file, mutant.place].keys() - {AT_IMPORT})):
            pytest.exit(f"{failure} fails with {mutant.place.name} unchanged, so its kills prove nothing.", 1)

    def _tests_for(self, mutant: Mutant) -> set[str]:
        """A line that ran on import, or whose result was cached, does not show which tests rest on it."""
        makes_constant = any(f"{mutant.place.name}(" in source for source in constants_of(mutant.file).values())
        if mutant.place.is_constant or makes_constant or cached_functions(module_of(mutant.file)):
            return set(self._tests)
        reaching = self._reaching[mutant.file]
        own, whole = (
            {t for n in lines for t in reaching.get(n, ())} for lines in (mutant.changed_lines, mutant.place.lines)
        )
        return own or whole

    def _first_failure(self, mutant: Mutant, names: list[str]) -> str:
        compile("if 1:\n" * mutant.source.startswith(" ") + mutant.source, mutant.name, "exec")  # or it is no mutant
        reading, writing = os.pipe()
        if not (child := os.fork()):
            try:
                resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
                os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # a mutant's warnings
                plant(mutant)
                for name in names:
                    os.write(writing, b".")
                    signal.setitimer(signal.ITIMER_PROF, _ENDLESS_SECONDS)
                    signal.alarm(_STUCK_SECONDS)
                    self._tests[name]()
                os._exit(0)
            finally:
                os._exit(1)
        os.close(writing)
        with os.fdopen(reading, "rb") as progress:
            begun = len(progress.read())
        return [AT_IMPORT, *names][begun] if os.waitpid(child, 0)[1] else ""
