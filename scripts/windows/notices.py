"""NOTICES.txt: the licence of everything in the bundle, taken from the files that are bundled."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from zipfile import ZipFile

import uharfbuzz as hb

from scripts.windows.runtime import Python
from scripts.windows.tools import BuildError
from scripts.windows.unused import UNUSED_FILES
from scripts.windows.wheels import Wheel

_LICENCE_FILE = re.compile(
    r"(.*\.dist-info/licenses/.*[^/])|.*(licen[cs]e|copying|copyright|notice|/ofl)[^/]*(?<!\.py)(?<!\.pyi)",
    re.IGNORECASE,
)
_RULE = "=" * 100
_INTRO = """Lockfit for Windows includes the software and fonts below, each under its own licence.
No file of theirs is changed. Where files that Lockfit does not use are left out of a package, its notice says so.
Each Python package can be replaced in lockfit-runtime\\packages, and its source is at the address given with it.
The installer is made with NSIS (zlib/libpng licence; Copyright (C) 1999-2021 Contributors)."""
# Libraries that are compiled into a wheel which carries no notice of them.
_INSIDE = {
    "cryptography": "OpenSSL (Apache-2.0; Copyright The OpenSSL Project Authors; https://www.openssl.org/)",
    "psycopg-binary": "libpq (PostgreSQL Licence; Copyright PostgreSQL Global Development Group and The Regents of the "
    "University of California; https://www.postgresql.org/about/licence/), and OpenSSL as in cryptography",
    "uharfbuzz": "HarfBuzz (Old MIT licence; Copyright Behdad Esfahbod, Google, Red Hat and others; "
    "https://github.com/harfbuzz/harfbuzz/blob/main/COPYING)",
}
_TEST_BUILD = "THIS BUILD IS FOR TESTS ONLY: its Python is a repackaged copy, not python.org's own file."


def write(path: Path, python: Python, wheels: Sequence[Wheel], *, for_tests: bool) -> None:
    sections = [
        f"{_TEST_BUILD}\n\n{_INTRO}" if for_tests else _INTRO,
        f"Python {python.version}, with its own libraries\n\n{_text((python.folder / 'LICENSE.txt').read_bytes())}",
        *(notice(wheel) for wheel in wheels),
    ]
    path.write_text(f"\n\n{_RULE}\n".join(sections) + "\n", encoding="utf-8-sig", newline="\r\n")


def notice(wheel: Wheel) -> str:
    about = wheel.metadata
    classifiers = [line.split(" :: ")[-1] for line in about.get_all("Classifier", []) if line.startswith("License")]
    declared = about["License-Expression"] or about["License"] or ", ".join(classifiers)
    with ZipFile(wheel.path) as archive:
        bundled = [name for name in archive.namelist() if name not in wheel.left_out]
        files = {_text(archive.read(name)): name for name in bundled if _LICENCE_FILE.fullmatch(name)}
        fonts = list(_fonts(archive, bundled))
    if not (declared or files):
        raise BuildError(f"{wheel.path.name} states no licence")
    facts = {
        "Licence that the package states": [declared],
        "Author": [about["Author"] or about["Author-email"]],
        "Address": [about["Home-page"], *about.get_all("Project-URL", [])],
        "Includes": [_INSIDE.get(wheel.name)],
        "Left out": [start for start in UNUSED_FILES if any(name.startswith(start) for name in wheel.left_out)],
        "Font, under its own licence": fonts,
    }
    lines = [f"{label}: {value}" for label, values in facts.items() for value in values if value]
    texts = [f"\n--- {name}\n\n{text}" for text, name in files.items()]
    return "\n".join([f"{about['Name']} {wheel.version}\n", *lines, *texts])


def _fonts(archive: ZipFile, names: Sequence[str]) -> Iterator[str]:
    """As each font itself states them: the package that carries a font may well state another licence."""
    for name in names:
        if name.lower().endswith((".ttf", ".ttc", ".otf")):
            face = hb.Face(archive.read(name))
            stated = (
                face.get_name(part) or "" for part in (hb.OTNameIdPredefined.COPYRIGHT, hb.OTNameIdPredefined.LICENSE)
            )
            yield " ".join(f"{Path(name).name}. {' '.join(stated)}".split())


def _text(content: bytes) -> str:
    return "\n".join(content.decode(errors="replace").splitlines()).strip()
