"""Tries each mutant in a forked process, against the tests that reach its lines.

`mutmut run` starts pytest afresh for each mutant, which is too slow for thousands, and changes no constant.
"""

import inspect
import io
import os
import resource
import signal
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path

import pytest
from coverage import Coverage

from scripts.mutation.mutants import Mutant
from scripts.mutation.planting import cached_functions, constants_of, holders_of, module_of, plant

AT_IMPORT = "(import)"
_ENDLESS_SECONDS = 5
"""Of processor time, in one test."""
_MOST_BYTES = 4 * 2**30
_RANDOM_WALKS = "*/test_against_the_joint.py"
"""Left out: each takes seconds, and would be taken for endless."""


class Trials:
    def __init__(self, folders: Sequence[str], files: Sequence[Path]) -> None:
        self._tests, self._seconds = _collect(folders), {}
        self._kills: dict[object, dict[str, int]] = defaultdict(lambda: defaultdict(int))
        coverage = Coverage(data_file=None, config_file=False, include=[str(file) for file in files])
        with coverage.collect():
            for name, test in self._tests.items():
                coverage.switch_context(name)
                began = time.process_time()
                test()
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
            sys.exit(f"{failure} fails with {mutant.place.name} unchanged, so its kills prove nothing.")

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
                plant(mutant)
                for name in names:
                    os.write(writing, b".")
                    signal.setitimer(signal.ITIMER_PROF, _ENDLESS_SECONDS)
                    self._tests[name]()
                os._exit(0)
            finally:
                os._exit(1)
        os.close(writing)
        with os.fdopen(reading, "rb") as progress:
            begun = len(progress.read())
        return [AT_IMPORT, *names][begun] if os.waitpid(child, 0)[1] else ""


def _collect(folders: Sequence[str]) -> dict[str, Callable[[], object]]:
    """The tests that need no fixture, as plain calls."""
    tests = {}

    class Collector:
        def pytest_itemcollected(self, item: pytest.Function) -> None:
            arguments = item.callspec.params if hasattr(item, "callspec") else {}
            if set(inspect.signature(item.function).parameters) == set(arguments):
                tests[item.nodeid] = partial(item.function, **arguments)

    options = ["--collect-only", "-q", "--noconftest", "--assert=plain", "-p", "no:cacheprovider"]
    with redirect_stdout(io.StringIO()) as report:
        failed = pytest.main([*options, "--ignore-glob", _RANDOM_WALKS, *folders], plugins=[Collector()])
    if failed or not tests:
        sys.exit(report.getvalue())
    return tests
