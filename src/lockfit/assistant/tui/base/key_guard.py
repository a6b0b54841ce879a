"""Tells a deliberate key press from a held, bouncing or scanned one. A terminal reports no key release, only timing."""

from collections import deque

BURST = 0.03
"""Different keys closer together than this come from a scanner, not from a finger."""
SHORTEST_INTERVAL = 0.7
"""Longer than the pause before a held key starts to repeat (0.25 to 0.66 s by default), shorter than any screw."""
QUIET_BEFORE = 0.25
"""Longer than the gap between repeats, so that a held key stays refused however long it is held."""


class KeyGuard:
    def __init__(self) -> None:
        self._seen: dict[str, float] = {}
        self._accepted: dict[str, float] = {}
        self._arrivals: deque[tuple[str, float]] = deque(maxlen=4096)

    def arrived(self, key: str, time: float) -> None:
        self._arrivals.append((key, time))

    def is_in_burst(self, key: str, time: float) -> bool:
        return any(other != key and abs(when - time) < BURST for other, when in self._arrivals)

    def is_deliberate(self, key: str, time: float) -> bool:
        never = float("-inf")
        quiet, since = time - self._seen.get(key, never), time - self._accepted.get(key, never)
        self._seen[key] = time
        if quiet < QUIET_BEFORE or since < SHORTEST_INTERVAL:
            return False
        self._accepted[key] = time
        return True
