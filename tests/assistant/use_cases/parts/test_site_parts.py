from dataclasses import replace

import pytest

from lockfit.assistant.use_cases.parts.catalogue import load_catalogue
from lockfit.assistant.use_cases.parts.site_parts import save_part, site_catalogue, withdraw_part
from lockfit.procedures.catalogue import stored
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.site import site_part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.quantities.values import Value

ZJ2 = "ZJ2-100×145"


def enter(workspace, designation, **typed):
    part = site_part({"designation": designation, **typed}, "王喆", "label", site_catalogue(workspace))
    return save_part(workspace, part)


def found(workspace, designation):
    return load_catalogue(workspace.folder).get(designation)


def test_a_correction_lets_a_later_release_fix_the_other_cells(workspace, monkeypatch):
    enter(workspace, ZJ2, Ma_Nm="130")
    assert set(workspace.registers.get("part", ZJ2).value["part"]["values"]) == {"d", "D", "Ma_Nm"}
    later = Catalogue().find(ZJ2).with_values({"screws": Value(16), "Ma_Nm": Value(120)})
    monkeypatch.setattr(stored, "built_in", lambda type: (later,))
    part = found(workspace, ZJ2)
    assert part.value("screws") == Value(16)
    assert part.value("Ma_Nm") == Value.entered(130, "王喆", "label")


def test_a_correction_of_a_size_that_this_release_lacks_is_kept_as_a_site_part(workspace):
    other = replace(Catalogue().find(ZJ2), designation="ZJ2-101×145")
    save_part(workspace, other.with_values({"d": Value(101), "Ma_Nm": Value.entered(130, "王喆", "label")}))
    part = found(workspace, "ZJ2-101x145")
    assert (part.maker, part.d, part.number("Ma_Nm"), part.number("screws")) == ("site", 101, 130, None)


def test_saving_what_is_already_known_writes_nothing(workspace):
    assert not enter(workspace, ZJ2, Ma_Nm="125")
    assert enter(workspace, ZJ2, Ma_Nm="130")
    assert not enter(workspace, ZJ2, Ma_Nm="130")
    assert [item.revision for item in workspace.registers.items("part")] == [1]


def test_withdrawing_restores_a_built_in_part_and_removes_an_own_one(workspace):
    enter(workspace, ZJ2, Ma_Nm="130")
    enter(workspace, "TLK 200", type="TLK", d="50", D="80")
    for designation in (ZJ2, "tlk200"):
        withdraw_part(workspace, found(workspace, designation))
    assert found(workspace, ZJ2) == Catalogue().find(ZJ2)
    assert found(workspace, "TLK 200") is None
    with pytest.raises(LockfitError, match="nothing to withdraw"):
        withdraw_part(workspace, found(workspace, ZJ2))


def test_both_forms_of_a_zj8_share_the_last_torque_and_are_withdrawn_together(workspace):
    enter(workspace, "ZJ8-20x28/A", Ma_Nm="16", Ft_kN="21")
    enter(workspace, "ZJ8-20x28/B", Ma_Nm="15")
    a, b = found(workspace, "ZJ8-20x28/A"), found(workspace, "ZJ8-20x28/B")
    assert (a.number("Ma_Nm"), b.number("Ma_Nm")) == (15, 15)
    assert (a.value("Ft_kN").status, b.value("Ft_kN").status == "entered") == ("entered", False)
    withdraw_part(workspace, b)
    assert not found(workspace, "ZJ8-20x28/A").is_entered
