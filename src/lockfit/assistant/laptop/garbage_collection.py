"""When Python looks for unreachable objects. Left to itself, it does so in the midst of a launch or a key press."""

import gc

_AT_LAUNCH, _AT_WORK, _WORTH_A_LOOK, _LOOKS_TO_A_FULL_ONE = 150_000, 50_000, 2_000, 100


def look_seldom() -> None:
    """A short command is over before the first look. Any more seldom, and a long audit would grow in memory."""
    gc.set_threshold(_AT_WORK)


def put_off() -> None:
    """The screens' launch makes many objects and no garbage."""
    gc.set_threshold(_AT_LAUNCH)


def spare_what_exists() -> None:
    """Modules and classes live to the end, and need never be looked through."""
    gc.freeze()
    look_seldom()


def collect_in_a_pause() -> None:
    """Called each second, so that Python seldom has a reason to look by itself."""
    new_objects, _, looks = gc.get_count()
    if new_objects > _WORTH_A_LOOK:
        gc.collect(2 if looks > _LOOKS_TO_A_FULL_ONE else 1)
