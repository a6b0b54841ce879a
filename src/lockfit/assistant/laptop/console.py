"""The standard streams, made to behave alike on every platform."""

import errno
import io
import os
import stat
import sys
from typing import TYPE_CHECKING, TextIO

from lockfit.assistant.laptop.files import cause_of
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


def is_terminal(stream: TextIO | None) -> bool:
    """Whether a person is at the other end. Windows also calls NUL a terminal, and a prompt there waits for ever."""
    if stream is None or not stream.isatty():
        return False
    if sys.platform == "win32" and stat.S_ISCHR(os.fstat(stream.fileno()).st_mode):
        import ctypes
        import msvcrt

        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))
    return True


def prepare_output() -> None:
    """Files and pipes get UTF-8 whatever the code page, since none holds both Chinese and the standard's symbols."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if is_terminal(stream) else "utf-8", errors="backslashreplace")
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        redirected = io.BufferedWriter(_Redirected(sys.stdout.fileno(), "w", closefd=False))
        sys.stdout = io.TextIOWrapper(redirected, "utf-8", "backslashreplace")


class _Redirected(io.FileIO):
    """Standard output that fails only once, and in a way that names the cause."""

    _failed = False

    def write(self, content: "ReadableBuffer", /) -> int:
        if self._failed:
            return memoryview(content).nbytes
        try:
            return super().write(content)
        except OSError as error:
            self._failed = True
            # Windows reports a reader that has gone as an invalid argument. Click ends quietly on a broken pipe.
            if error.errno in (errno.EPIPE, errno.EINVAL):
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from error
            raise LockfitError("error.cannot_write", path=Text("error.output"), cause=cause_of(error)) from error
