"""What `make mutate` changes, and which tests have to notice. A new area is one more line in `AREAS`."""

from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
SOURCE = ROOT / "src" / "lockfit"


class Area(NamedTuple):
    """Both are lists of paths, parted by spaces."""

    code: str
    """Under src/lockfit: a folder, a file, or `file.py::name,name` for some of its functions, classes and constants."""
    tests: str
    """Under tests, as pytest takes them."""

    @property
    def files(self) -> dict[Path, list[str]]:
        """Each with the names that it is kept to. No name means the whole file."""
        found = {}
        for path, _, names in (word.partition("::") for word in self.code.split()):
            for file in sorted((SOURCE / path).glob("*.py")) or [SOURCE / path]:
                found.setdefault(file, []).extend(filter(None, names.split(",")))
        return found

    @property
    def test_paths(self) -> list[str]:
        return [str(ROOT / "tests" / path) for path in self.tests.split()]


AREAS = {
    "core": Area(
        "procedures/job procedures/job/wording procedures/plans",
        "procedures/job procedures/plans procedures/inspection",
    ),
    "units": Area(
        "procedures/quantities/units.py", "procedures/quantities/test_units.py procedures/quantities/test_quantities.py"
    ),
    "dials": Area("procedures/tools/dial.py procedures/tools/typed_dial.py", "procedures/tools/test_dial.py"),
    "tools": Area(
        "assistant/use_cases/tools/register.py::_NOTICE,Tool,parse_tool,_range,ToolRegister.get,ToolRegister.save "
        "assistant/use_cases/tools/register.py::ToolRegister.written_like,ToolRegister.meant_by "
        "assistant/use_cases/tools/named_tools.py assistant/use_cases/jobs/job_tools.py",
        "assistant/use_cases/tools/test_tool_rules.py assistant/use_cases/tools/test_named_tools.py "
        "assistant/use_cases/exchange/test_work_in_conflict.py",
    ),
    "conflicts": Area("assistant/logbook/conflict_rules.py", "assistant/logbook/test_conflict_rules.py"),
    "trust": Area(
        "reports/signing/trust.py reports/signing/revocations.py "
        "reports/signing/certificates.py::_DOCUMENT_PURPOSES,may_sign,may_sign_documents,may_issue "
        "reports/signing/certificates.py::is_issued_by,chain_upwards",
        "reports/signing/test_trust.py reports/signing/test_own_authority.py reports/signing/test_trust_rules.py",
    ),
}
