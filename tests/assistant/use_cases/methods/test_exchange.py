from lockfit.assistant.use_cases.exchange.conflicts import item_conflicts, side_words
from lockfit.assistant.use_cases.methods.register import default_method, set_default, withdraw_method
from tests.assistant.use_cases.exchange.tools import carry, import_refusal, item, signed, swap
from tests.crew import second_laptop
from tests.method_tools import saved, site_step
from tests.refusals import refusal
from tests.workshop import CATALOGUE

PART = CATALOGUE.find("ZJ2-100x145")


def test_methods_and_defaults_travel_and_what_crosses_on_the_way_is_shown(workspace, key, tmp_path):
    other, other.key = second_laptop(workspace, tmp_path / "other", "Bo Chen")
    workspace.key = key
    with other:
        ours = saved(workspace, site_step("hold"))
        set_default(workspace, PART, "ours")
        carry(workspace, other)
        assert default_method(other, PART) == ours

        saved(workspace, 'bore_fit = "H7"')
        saved(other, 'bore_fit = "H6"')
        saved(workspace, name="Old")
        swap(workspace, other)
        (conflict,) = item_conflicts(other)
        assert sorted(side_words(other, conflict, side).render()[-2:] for side in conflict.sides) == ["H6", "H7"]

        set_default(other, PART, "old")
        withdraw_method(workspace, "old")
        swap(workspace, other)
        assert refusal(default_method, other, PART) == "method.default_is_gone"

        unsound = item(other, "method", "x", {"method": {"name": "x", "source": "y", "stages": [25, 50, 100]}})
        assert import_refusal(workspace, signed(other, [unsound])) == "exchange.item_malformed"
