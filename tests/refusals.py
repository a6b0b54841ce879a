"""Calls that must be refused."""

import pytest

from lockfit.procedures.errors import LockfitError


def error_of(function, *arguments, **more):
    """The error with which the call is refused, once it is seen that it can be worded in both languages."""
    with pytest.raises(LockfitError) as raised:
        function(*arguments, **more)
    assert raised.value.text.render("en") and raised.value.text.render("zh")
    return raised.value


def refusal(function, *arguments, **more):
    """The message key with which the call is refused."""
    return error_of(function, *arguments, **more).key
