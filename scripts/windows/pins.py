"""The exact packages of the Windows program, so that an installer can be built again with the same files."""

import hashlib
import re
import tomllib
from pathlib import Path

from scripts.windows.tools import HERE, ROOT, BuildError
from scripts.windows.unused import UNUSED_PACKAGES
from scripts.windows.wheels import Wheel, closure, collect, download

PYTHON = "3.13"
"""A compiled wheel, and so its hash, is for one minor version."""
FILE = HERE / "pins.txt"


def requirements() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [*project["dependencies"], *project["optional-dependencies"]["sync"]]


def versions() -> dict[str, str]:
    return dict(re.findall(r"(?m)^([\w-]+)==(\S+)", FILE.read_text(encoding="utf-8")))


def fetch(python: str, folder: Path) -> list[Wheel]:
    if python != PYTHON:
        raise BuildError(f"the packages are pinned for Python {PYTHON}, not {python}")
    pinned = download(folder, python, "--no-deps", "--require-hashes", "--requirement", FILE)
    needed, missing = closure(requirements(), python, pinned, UNUSED_PACKAGES)
    if missing:
        raise BuildError(f"{FILE.name} does not satisfy {', '.join(missing)}. Run: make windows-pins")
    return needed


def renew(folder: Path) -> None:
    lines = [f"# The wheels for 64-bit Windows and Python {PYTHON}. Written by `make windows-pins`."]
    for wheel in collect(requirements(), PYTHON, folder, UNUSED_PACKAGES):
        lines += [f"{wheel.name}=={wheel.version} --hash=sha256:{hashlib.sha256(wheel.path.read_bytes()).hexdigest()}"]
    FILE.write_text("\n".join(lines) + "\n", encoding="utf-8")
