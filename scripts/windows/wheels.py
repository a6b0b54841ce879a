"""The wheels that a Windows laptop needs, as their own metadata names them."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from email import message_from_string
from email.message import Message
from functools import cached_property
from pathlib import Path
from zipfile import ZipFile

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from scripts.windows.tools import ROOT, pip
from scripts.windows.unused import UNUSED_FILES

_WINDOWS = {"os_name": "nt", "sys_platform": "win32", "platform_system": "Windows", "platform_machine": "AMD64"}
# A wheel's .data folder holds code in these two places. The rest of it is scripts, headers and manual pages.
_DATA = re.compile(r"[^/]+\.data/(purelib/|platlib/)?")


@dataclass(frozen=True)
class Wheel:
    path: Path

    @cached_property
    def metadata(self) -> Message:
        with ZipFile(self.path) as archive:
            name = next(name for name in archive.namelist() if re.fullmatch(r"[^/]+\.dist-info/METADATA", name))
            return message_from_string(archive.read(name).decode())

    @property
    def name(self) -> str:
        return canonicalize_name(self.metadata["Name"])

    @property
    def version(self) -> str:
        return self.metadata["Version"]

    @cached_property
    def left_out(self) -> list[str]:
        """The files that the bundle does without."""
        with ZipFile(self.path) as archive:
            return [name for name in archive.namelist() if name.startswith(UNUSED_FILES)]

    def needs(self, extras: set[str], python: str) -> Iterator[Requirement]:
        laptop = {**_WINDOWS, "python_version": python, "python_full_version": f"{python}.0"}
        for need in map(Requirement, self.metadata.get_all("Requires-Dist", [])):
            if not need.marker or any(need.marker.evaluate({**laptop, "extra": extra}) for extra in {"", *extras}):
                need.marker = None
                yield need

    def unpack(self, folder: Path) -> None:
        with ZipFile(self.path) as archive:
            for member in archive.infolist():
                data = _DATA.match(member.filename)
                if not member.is_dir() and (not data or data[1]) and member.filename not in self.left_out:
                    member.filename = member.filename[data.end() if data else 0 :]
                    archive.extract(member, folder)


def build_lockfit(scratch: Path) -> Wheel:
    pip("wheel", "--no-deps", "--wheel-dir", scratch / "wheels", ROOT)
    return Wheel(next((scratch / "wheels").glob("*.whl")))


def download(folder: Path, python: str, *what: object) -> list[Wheel]:
    """Returns all that the folder then holds."""
    target = ("--platform", "win_amd64", "--python-version", python, "--only-binary", ":all:")
    pip("download", "--dest", folder, *target, *what)
    return [Wheel(path) for path in folder.glob("*.whl")]


def collect(wanted: Sequence[str], python: str, folder: Path, without: Collection[str] = ()) -> list[Wheel]:
    """The newest that will do. Even with --platform, pip judges “only on Windows” by the machine that it runs on."""
    asked = list(wanted)
    while True:
        needed, missing = closure(wanted, python, download(folder, python, *asked), without)
        if not missing:
            return needed
        asked += missing


def closure(
    wanted: Sequence[str], python: str, at_hand: Sequence[Wheel], without: Collection[str] = ()
) -> tuple[list[Wheel], list[str]]:
    """The wheels that Windows needs of those at hand, and the requirements that none of them meets."""
    needed: dict[str, Wheel] = {}
    missing: list[str] = []
    seen: set[Requirement] = set()
    waiting = [Requirement(text) for text in wanted]
    while waiting:
        if (need := waiting.pop()) in seen or canonicalize_name(need.name) in without:
            continue
        seen.add(need)
        same_name = (wheel for wheel in at_hand if wheel.name == canonicalize_name(need.name))
        if wheel := next((w for w in same_name if need.specifier.contains(w.version, prereleases=True)), None):
            needed[wheel.name] = wheel
            waiting += wheel.needs(need.extras, python)
        else:
            missing.append(str(need))
    return [needed[name] for name in sorted(needed)], missing
