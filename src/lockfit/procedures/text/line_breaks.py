"""Where a line of English or Chinese may end, on screen and on paper."""

import re
from collections.abc import Sequence
from unicodedata import combining, east_asian_width

_NEVER_STARTS_A_LINE = set(" ，。、；：？！）》」』】〕”’…·%℃°,.;:?!)]}")
_NEVER_ENDS_A_LINE = set("（《「『【〔“‘([{\u00a0")
# A torque stays with its unit and, in Chinese, with its label.
# It is slow to compile, and so is left to `re` until it is first used.
_TORQUE = "[0-9] k?N·m|[\u4e00-\u9fff]{0,2}：[0-9.]+ k?N·m"


def may_break(characters: Sequence[str], at: int) -> bool:
    """Whether a new line may start with `characters[at]`. An item may be several characters that stand for one."""
    before, after = characters[at - 1], characters[at]
    if after in _NEVER_STARTS_A_LINE or before in _NEVER_ENDS_A_LINE or combining(after[0]):
        return False
    if before == " ":
        return not re.match(_TORQUE, "".join(characters[max(0, at - 2) : at + 4]))
    return (_is_wide(before) or _is_wide(after)) and not re.match(_TORQUE, "".join(characters[at - 1 : at + 14]))


def _is_wide(character: str) -> bool:
    return len(character) > 1 or east_asian_width(character) in "WF"
