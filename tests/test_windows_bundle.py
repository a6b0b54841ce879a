"""What goes into the Windows bundle, and its notices. The bundle itself is tried under Wine, in tests/wine."""

import re
import subprocess
import sys
from importlib.metadata import packages_distributions
from zipfile import ZipFile

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from lockfit.reports.page.typefaces import _own_files, font_for
from scripts.windows import pins, runtime
from scripts.windows.notices import notice
from scripts.windows.tools import BuildError
from scripts.windows.unused import UNUSED_FILES, UNUSED_PACKAGES
from scripts.windows.wheels import Wheel, closure


@pytest.fixture
def wheel(tmp_path):
    def make(name, *lines, files=()):
        with ZipFile(path := tmp_path / f"{name}-1.0-py3-none-any.whl", "w") as archive:
            archive.writestr(f"{name}-1.0.dist-info/METADATA", "\n".join([f"Name: {name}", "Version: 1.0", *lines]))
            for member, content in dict(files).items():
                archive.writestr(member, content)
        return Wheel(path)

    return make


def test_requirements_are_judged_for_windows_and_not_for_this_machine(wheel):
    needs = [
        'colours; sys_platform == "win32"',
        'signals; sys_platform == "linux"',
        'backport; python_version < "3.12"',
        'Server_Driver; extra == "sync"',
        'linter; extra == "dev"',
        "old>=2",
    ]
    at_hand = [wheel("app", *(f"Requires-Dist: {need}" for need in needs))]
    at_hand += map(wheel, ["signals", "backport", "server.driver", "linter", "old"])
    needed, missing = closure(["app[sync]"], "3.13", at_hand)
    assert ([found.name for found in needed], sorted(missing)) == (["app", "server-driver"], ["colours", "old>=2"])


def test_a_package_that_is_left_out_takes_along_what_only_it_needs(wheel):
    at_hand = [wheel("app", "Requires-Dist: Font_Finder", "Requires-Dist: shared"), wheel("shared"), wheel("own")]
    at_hand += [wheel("font-finder", "Requires-Dist: shared", "Requires-Dist: own")]
    needed, missing = closure(["app"], "3.13", at_hand, without={"font-finder"})
    assert ([found.name for found in needed], missing) == (["app", "shared"], [])


@pytest.mark.parametrize("need", [Requirement(text) for text in pins.requirements()], ids=str)
def test_the_pins_satisfy_pyproject(need):
    """If not, run `make windows-pins`."""
    pinned = pins.versions()
    assert pinned[canonicalize_name(need.name)] in need.specifier
    assert [extra for extra in need.extras if f"{need.name}-{extra}" not in pinned] == []


def test_each_pin_is_a_version_and_a_hash_and_none_is_of_an_unused_package():
    text = pins.FILE.read_text(encoding="utf-8")
    lines = [line for line in text.splitlines() if not line.startswith("#")]
    assert [line for line in lines if not re.fullmatch(r"[a-z0-9-]+==[\w.]+ --hash=sha256:[0-9a-f]{64}", line)] == []
    assert len(lines) == len(pins.versions()) and not pins.versions().keys() & UNUSED_PACKAGES and "//" not in text


def test_a_python_that_the_pins_are_not_for_is_refused(tmp_path):
    with pytest.raises(BuildError, match=r"pinned for Python 3\.13, not 3\.12"):
        pins.fetch("3.12", tmp_path)


WITH_ONLY_THE_PINNED = """
import pkgutil, sys
sys.modules.update(dict.fromkeys(sys.argv[1:]))
import lockfit
for _, name, _ in pkgutil.walk_packages(lockfit.__path__, "lockfit."):
    if name != "lockfit.__main__":
        __import__(name)
from lockfit.assistant.cli.main import run
sys.exit(run(["demo", "--out", "demo"]) or run(["verify", "demo/certificate.pdf", "--trust", "demo/root.pem"]))
"""


def test_lockfit_loads_signs_and_verifies_with_only_the_pinned_packages(tmp_path):
    bundled = {"lockfit", *pins.versions()}
    absent = [name for name, of in packages_distributions().items() if bundled.isdisjoint(map(canonicalize_name, of))]
    command = [sys.executable, "-c", WITH_ONLY_THE_PINNED, *absent]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert "fontTools" in absent and ran.returncode == 0, ran.stderr


def test_no_font_that_a_document_may_need_is_left_out():
    assert [path for path in _own_files() if any(start in path.as_posix() for start in UNUSED_FILES)] == []


def test_unused_files_are_neither_unpacked_nor_listed_but_the_notice_says_so(wheel, tmp_path):
    files = {"reportlab/fonts/thai.ttf": font_for("ก").path.read_bytes(), "reportlab/fonts/COPYING": "The font's."}
    library = wheel("reportlab", files=files | {"reportlab/LICENSE": "The library's."})
    library.unpack(tmp_path / "packages")
    assert [path.name for path in (tmp_path / "packages" / "reportlab").iterdir()] == ["LICENSE"]
    text = notice(library)
    assert "The library's." in text and "Left out: reportlab/fonts/" in text
    assert "thai.ttf" not in text and "The font's." not in text


def test_a_font_is_listed_under_its_own_licence_whatever_its_package_says(wheel):
    files = {"pack/thai.ttf": font_for("ก").path.read_bytes(), "pack/vendored/COPYING": "Do as you please."}
    text = notice(wheel("pack", "License: MIT", files=files))
    assert "thai.ttf. Copyright" in text and "SIL Open Font License" in text and "Do as you please." in text


def test_a_package_with_no_licence_stops_the_build(wheel):
    with pytest.raises(BuildError, match="states no licence"):
        notice(wheel("nameless"))


def test_a_zip_that_is_not_the_embeddable_python_is_named(wheel, tmp_path):
    with pytest.raises(BuildError, match="embeddable package"):
        runtime.unpack(wheel("other").path, tmp_path / "runtime")
