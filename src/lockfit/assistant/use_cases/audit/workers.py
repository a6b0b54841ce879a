"""Sharing pure work among the processor's cores, by Python processes that take pickled calls on their standard input.

`multiprocessing` does not serve here: it cannot start while Textual holds the standard error, it prints a traceback for
each worker on Ctrl+C, and its workers outlive a parent that is killed. These end as soon as their input does.
"""

import os
import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, Self, TypeVar

from lockfit.assistant.laptop import garbage_collection

Task = TypeVar("Task")
Result = TypeVar("Result")
MOST_WORKERS = 4
"""Each takes about 70 MiB, and the one process that reads the logbook cannot keep more of them busy."""
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_LOST = (OSError, EOFError, ValueError, pickle.PickleError)


class Workers:
    """With a count of 0, all is done in this process. So is any task that a worker fails to answer."""

    def __init__(self, count: int) -> None:
        self._processes: list[subprocess.Popen[bytes]] = []
        self._idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()
        with suppress(OSError):
            for _ in range(count):
                self._processes.append(_started())
                self._idle.put(self._processes[-1])
        self._threads = ThreadPoolExecutor(max(count, 1))

    def map(self, work: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[tuple[Task, Result]]:
        """In order. It reads only a few tasks ahead, so that memory does not grow with their number."""
        if not self._processes:
            yield from ((task, work(task)) for task in tasks)
            return
        pending: deque[tuple[Task, Future[Result]]] = deque()
        for task in tasks:
            pending.append((task, self._threads.submit(self._ask, work, task)))
            if len(pending) > 3 * len(self._processes):
                yield _answered(work, *pending.popleft())
        while pending:
            yield _answered(work, *pending.popleft())

    def _ask(self, work: Callable[[Task], Any], task: Task) -> Any:
        process = self._idle.get()
        assert process.stdin and process.stdout
        try:
            process.stdin.write(pickle.dumps((work, task)))
            process.stdin.flush()
            return pickle.load(process.stdout)
        except _LOST:
            _stop(process)  # what it sends next could be taken for the answer to another task
            raise
        finally:
            self._idle.put(process)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for process in self._processes:
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes:
            _stop(process)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def serve() -> None:
    """A worker's life. An error ends it, and is then raised where the task is done again."""
    garbage_collection.look_seldom()
    while True:
        work, task = pickle.load(sys.stdin.buffer)
        sys.stdout.buffer.write(pickle.dumps(work(task)))
        sys.stdout.buffer.flush()


def _started() -> "subprocess.Popen[bytes]":
    command = [sys.executable, "-c", _START, *sys.path]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)


def _stop(process: "subprocess.Popen[bytes]") -> None:
    with suppress(*_LOST), process:  # leaving it closes the pipes
        process.kill()
    process.wait()


def _answered(work: Callable[[Task], Result], task: Task, answer: "Future[Result]") -> tuple[Task, Result]:
    try:
        return task, answer.result()
    except _LOST:
        return task, work(task)
