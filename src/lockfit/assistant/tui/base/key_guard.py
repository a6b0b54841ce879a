"""The key guard: a person's keys, as against a held key's or a device's."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from lockfit.procedures.text.typed import normal_width
from lockfit.reports.keyboard_layouts import START_LENGTH, starts_our_code

# What the key guard is told, and what it answers.


class Role(Enum):
    """What a key would do on the page in front."""

    TYPING = auto()
    """Edits a field, or moves to the next one."""
    COMMAND = auto()
    WORK = auto()
    """A command that records work, so that holding its key must not repeat it."""
    STRAY = auto()
    """A character that means nothing here, which is how most lines begin."""


class Press(NamedTuple):
    key: str
    character: str
    """Empty for the keys that no text holds, such as F4, Esc and Page Down."""
    time: float


class Pass(NamedTuple):
    press: Press
    begins_typing: bool = False


class Refuse(NamedTuple):
    reason: str
    """The name of a message under `ui.ignored`."""


class DeviceLine(NamedTuple):
    text: str
    in_fields: bool
    """Its characters have gone into text fields, since the last `Pass` that began typing."""
    otherwise: Pass | Refuse | None
    """What is to happen if nothing takes the line."""


Outcome = Pass | Refuse | DeviceLine


# Tells a key that is held down from one that is pressed again. A terminal reports no release, only timing.
#
# Windows repeats a held key after 0.25 to 1 s, and then 2 to 30 times a second.

BOUNCE = 0.2
"""Sooner than this after a press, the same key is the contact bouncing: no keyboard repeats so early."""
SHORTEST_INTERVAL = 0.78
"""Between two presses that record work. It covers the repeat delays of 0.25, 0.5 and 0.75 s."""
LONGEST_DELAY = 1.15
_LONGEST_REPEAT = 0.6
_SHORTEST_RELEASE = 0.25


class Again(Enum):
    """What one more event of the same key is."""

    PRESS = auto()
    """Too late to be a repeat."""
    RELEASED = auto()
    """The key was repeating, and has paused for longer than its repeats do."""
    DOUBTFUL = auto()
    """A second press, or the first repeat at the longest delay. Only a repeat is followed by another."""
    REPEAT = auto()


@dataclass
class HeldKey:
    """The latest key. Any other key ends its repeating."""

    key: str = ""
    pressed_at: float = 0
    seen_at: float = 0
    slowest_repeat: float | None = None
    records_work: bool = False

    def again(self, key: str, time: float) -> Again:
        gap = time - self.seen_at
        if key != self.key or gap > LONGEST_DELAY:
            return Again.PRESS
        if time - self.pressed_at < SHORTEST_INTERVAL:
            return Again.REPEAT
        if not self._repeating:
            return Again.DOUBTFUL
        pause = _LONGEST_REPEAT if self.slowest_repeat is None else 2.5 * self.slowest_repeat
        return Again.RELEASED if gap > min(_LONGEST_REPEAT, max(_SHORTEST_RELEASE, pause)) else Again.REPEAT

    def seen(self, time: float) -> None:
        """An event of this key that did not count as a press."""
        if self._repeating:
            self.slowest_repeat = max(self.slowest_repeat or 0, time - self.seen_at)
        self.seen_at = time

    @property
    def _repeating(self) -> bool:
        return self.seen_at - self.pressed_at >= BOUNCE


# Characters that follow each other without a pause, and the line that they make if a device typed them.

_QUIET = 0.2
"""Seconds without another character that make one stand alone."""
_LONGEST_GAP = 0.5
"""Within a device's line."""
_NO_FINGERS_PACE = 0.06
"""Seconds a key, on average, that no typist keeps up."""


@dataclass
class Run:
    first: float
    last: float
    count: int = 0
    text: str = ""
    in_fields: bool = False
    withheld: bool = False
    """Known to be a device's, so that none of the rest gets through."""

    @property
    def pace(self) -> float:
        return (self.last - self.first) / max(1, self.count - 1)

    @property
    def ends_at(self) -> float:
        return self.last + min(_LONGEST_GAP, max(_QUIET, self.pace * (3 if self.withheld else 1.7)))

    def add(self, press: Press) -> None:
        self.last, self.count, self.text = press.time, self.count + 1, self.text + press.character

    def cut_to_our_code(self) -> bool:
        """Once the run ends in the start of one of our QR codes, it is that code, and no field gets more of it."""
        start = self.text[-START_LENGTH:]
        found = starts_our_code(start) or starts_our_code(normal_width(start))
        if found:
            self.text, self.withheld = start, True
        return found

    def take_line(self) -> list[DeviceLine]:
        """The text so far as a line, if it is certainly a device's."""
        text, self.text = self.text.strip("\r\n").rstrip("\t"), ""
        if self.withheld:
            in_fields, self.in_fields = self.in_fields, False
            return [DeviceLine(text, in_fields, Refuse("device"))] if text else []
        return (
            [DeviceLine(text, True, None)] if self.in_fields and len(text) > 2 and self.pace < _NO_FINGERS_PACE else []
        )


# Decides which keys are a person's. It has no clock and no screen: it is given each key with its time.
#
# A scanner, a gauge or a wrench in keyboard mode types like a person who never pauses. So a character acts only if it
# stands alone, with quiet before and after it. Characters for a text field go in at once, whoever types them.

DEVICE_PACE = 0.17
"""Seconds a key, on average, under which typing may be a device's."""
_LONGEST_HESITATION = 1.0
_CONTACT_BOUNCE = 0.025
_TOUCH_INTERVAL = 0.7
_PEDALS, _ENDINGS = (" ", "\r"), ("\r", "\n")


@dataclass
class Waiting:
    """A key that acts at `until`, unless what follows shows that it was no press."""

    press: Press
    role: Role
    again: Again
    until: float

    @property
    def may_be_held(self) -> bool:
        return self.role is Role.WORK and self.again is Again.DOUBTFUL


@dataclass
class KeyGuard:
    """Call `until` with each key's time and act on what it returns; then ask the page for the role, and call `key`."""

    waiting: Waiting | None = None
    _run: Run | None = None
    _typing: Run | None = None
    """Runs in a field with no more than a hesitation between them, which is how a person types."""
    _held: HeldKey = field(default_factory=HeldKey)
    _has_typed: bool = False
    _touched_at: float = float("-inf")

    @property
    def deadline(self) -> float | None:
        """When to call `until` if no key has come by then."""
        return self.waiting.until if self.waiting else self._run.ends_at if self._run else None

    def until(self, time: float, coming: Press | None = None) -> list[Outcome]:
        outcomes: list[Outcome] = []
        if waiting := self.waiting:
            if time < waiting.until and not (coming and _vouches_for(waiting, coming)):
                return []
            self.waiting = self._run = None
            outcomes.append(self._accept(waiting.press, waiting.role))
        if self._run and time >= self._run.ends_at:
            outcomes += self._run.take_line()
            self._run = None
        return outcomes

    def key(self, press: Press, role: Role) -> list[Outcome]:
        run = self._run
        if self.waiting and press.key == self.waiting.press.key and (outcomes := self._same_key(press)) is not None:
            return outcomes
        if run and (run.withheld or (press.character and not run.in_fields and self._joins(run, press, role))):
            return self._withhold(run, press)
        if role is Role.TYPING:
            return self._type(press)
        if run and run.in_fields and self._typing and press.character:
            run.add(press)
            self._typing.add(press)
            if self._typing.pace < DEVICE_PACE or (run.count > 3 and run.pace < _NO_FINGERS_PACE):
                return _offered_first(run, press, Refuse("typed"))
        return self._command(press, role)

    def touch(self, time: float) -> bool:
        """Whether a touch that records work counts. A double tap counts once."""
        counts = time - self._touched_at >= _TOUCH_INTERVAL
        self._touched_at = time if counts else self._touched_at
        return counts

    def _joins(self, run: Run, press: Press, role: Role) -> bool:
        """Whether the character makes a line of the lone one before it."""
        return self.waiting is not None or (press.character != run.text and role is not Role.TYPING)

    def _command(self, press: Press, role: Role) -> list[Outcome]:
        held, again = self._held, self._held.again(press.key, press.time)
        if again is not Again.PRESS and held.records_work:
            role = Role.WORK
        self._run = Run(press.time, press.time, 1, press.character) if press.character else None
        if again is Again.REPEAT and (role is Role.WORK or (press.character and press.time - held.seen_at < _QUIET)):
            held.seen(press.time)
            return [Refuse("held")]
        ends_own_typing = self._has_typed and press.character == "\r"
        if role is Role.WORK and again is not Again.PRESS:
            wait = _LONGEST_REPEAT if again is Again.DOUBTFUL else _QUIET
        elif press.character and not ends_own_typing:
            wait = _LONGEST_GAP if role is Role.STRAY else _QUIET
        else:
            self._run = None
            return [self._accept(press, role)]
        self.waiting = Waiting(press, role, again, press.time + wait)
        return []

    def _same_key(self, press: Press) -> list[Outcome] | None:
        """The waiting key has come again: it bounces, it is held, or (None) a line repeats a character."""
        assert self.waiting
        waiting = self.waiting
        if waiting.again is not Again.PRESS and press.time - waiting.press.time >= _CONTACT_BOUNCE:
            self._held.seen(waiting.press.time)
            self._held.seen(press.time)
            self.waiting, self._run = None, self._run and Run(press.time, press.time, 1, press.character)
            return [Refuse("held")]
        if press.character and press.character not in _PEDALS:
            return None
        waiting.until = max(waiting.until, press.time + _QUIET)
        if self._run:
            self._run.add(press)
        return []

    def _accept(self, press: Press, role: Role) -> Pass:
        self._held = HeldKey(press.key, press.time, press.time, records_work=role is Role.WORK)
        self._typing = self._typing if role is Role.TYPING else None
        self._has_typed = role is Role.TYPING and press.character not in ("", "\t", *_ENDINGS)
        return Pass(press)

    def _type(self, press: Press) -> list[Outcome]:
        passed = self._accept(press, Role.TYPING)
        if not press.character:
            return [passed]
        if not (self._run and self._run.in_fields):
            self._run, passed = Run(press.time, press.time, in_fields=True), Pass(press, begins_typing=True)
        if not self._typing or press.time - self._typing.last > _LONGEST_HESITATION:
            self._typing = Run(press.time, press.time)
        self._typing.add(press)
        self._run.add(press)
        if self._run.cut_to_our_code():
            return []
        return _offered_first(self._run, press, passed)

    def _withhold(self, run: Run, press: Press) -> list[Outcome]:
        self.waiting, self._held, self._has_typed, run.withheld = None, HeldKey(), False, True
        run.add(press)
        run.cut_to_our_code()
        return [*run.take_line()] if press.character in _ENDINGS else []


def _vouches_for(waiting: Waiting, coming: Press) -> bool:
    """Whether the next key shows the waiting one to be a person's: no line holds it, or there was a pause."""
    alone = waiting.may_be_held and coming.time - waiting.press.time >= _QUIET
    return coming.key != waiting.press.key and (alone or not (coming.character and waiting.press.character))


def _offered_first(run: Run, press: Press, outcome: Pass | Refuse) -> list[Outcome]:
    lines = run.take_line() if press.character in _ENDINGS else []
    return [lines[0]._replace(otherwise=outcome) if lines else outcome]
