"""Tells a deliberate key press from a held or bouncing one. A terminal reports no key release, only timing."""

SHORTEST_INTERVAL = 0.7
"""Longer than the pause before a held key starts to repeat (0.25 to 0.66 s by default), shorter than any screw."""
QUIET_BEFORE = 0.25
"""Longer than the gap between repeats, so that a held key stays refused however long it is held."""


class KeyGuard:
    def __init__(self) -> None:
        self._seen: dict[str, float] = {}
        self._accepted: dict[str, float] = {}

    def is_deliberate(self, key: str, time: float) -> bool:
        never = float("-inf")
        quiet, since = time - self._seen.get(key, never), time - self._accepted.get(key, never)
        self._seen[key] = time
        if quiet < QUIET_BEFORE or since < SHORTEST_INTERVAL:
            return False
        self._accepted[key] = time
        return True
