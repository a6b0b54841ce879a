"""How long work tells of its progress, and one percentage over its several stages."""

from collections.abc import Callable

OnProgress = Callable[[int, int], None]
"""Is told how much is done, and of what total."""


def unwatched(done: int, total: int) -> None:
    """For work whose progress nobody is shown."""


def stage(progress: OnProgress, start: int, end: int) -> OnProgress:
    """Maps a stage onto the per cents from `start` to `end`, and reports each of them once."""
    shown = -1

    def report(done: int, total: int) -> None:
        nonlocal shown
        percent = start + (end - start) * min(done, total) // total if total else end
        if percent > shown:
            shown = percent
            progress(percent, 100)

    return report
