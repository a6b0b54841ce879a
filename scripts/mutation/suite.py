"""Tests as calls that can be made again and again, also in a forked process."""

import inspect
import sys
from collections.abc import Callable, Generator, Sequence
from functools import partial

import pytest

Test = Callable[[], object]
"""Raises if it fails."""


def with_tests(paths: Sequence[str], work: Callable[[dict[str, Test]], None]) -> None:
    """The work is done inside pytest's session, so that a fixture of the session is made only once."""
    options = ["-qq", "-s", "--tb=short", "--assert=plain", "-p", "no:cacheprovider"]
    options.append("--ignore-glob=*/test_against_the_joint.py")  # each walk takes seconds, and would pass for endless
    if pytest.main([*options, "-o", "tmp_path_retention_policy=failed", *paths], plugins=[_Runner(work)]):
        sys.exit(1)


class _Runner:
    def __init__(self, work: Callable[[dict[str, Test]], None]) -> None:
        self._work = work

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if not session.testsfailed:
            self._work({item.nodeid: _as_call(item) for item in session.items})
        return True

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo) -> Generator:
        """Wording a failure would take longer than the test."""
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            raise call.excinfo.value
        return (yield)

    @pytest.hookimpl(tryfirst=True)
    def pytest_report_teststatus(self) -> tuple[str, str, str]:
        return "", "", ""


def _as_call(item: pytest.Function) -> Test:
    """A test that needs no fixture is called directly, which is many times quicker."""
    arguments = item.callspec.params if hasattr(item, "callspec") else {}
    needs_pytest = inspect.iscoroutinefunction(item.function) or any(
        m.name != "parametrize" for m in item.iter_markers()
    )
    if not needs_pytest and set(inspect.signature(item.function).parameters) == set(arguments):
        return partial(item.function, **arguments)
    return partial(item.ihook.pytest_runtest_protocol, item=item, nextitem=item.session)
