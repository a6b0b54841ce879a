import re

import pytest

from lockfit.procedures.catalogue.fits import limits
from lockfit.procedures.methods.reading import built_in_methods, method_template, read_method
from lockfit.procedures.methods.writing import method_file
from tests.refusals import error_of

HEAD = 'format = 1\nname = "Ours"\nsource = "Drawing 12-345 rev C"\n'
STEP = '[[step]]\nafter = "position"\ntitle = "Look"\n'


def test_every_key_of_the_template_is_read_in_both_languages():
    for lang in ("en", "zh"):
        assert read_method(method_template(lang)).steps == ()
        method = read_method(re.sub(r"(?m)^# (?=\w+ = |\[\[)", "", method_template(lang)))
        assert (method.stages, method.order, method.over_torque) == (("1/4", "1/2", "1"), "circle", 1.05)
        assert (method.shaft_fit, method.bore_fit, method.retorque_after_hours) == ("k6", "H7", 24)
        assert [step.kind for step in method.steps] == ["measure", "choose", "hold"]
        assert (method.steps[0].low, method.steps[0].high, method.steps[0].unit) == (119.5, 120.5, "mm")
        assert read_method(method_file(method)) == method


def test_the_built_in_methods_do_what_they_are_named_for():
    stages, turns, dry = built_in_methods().values()
    assert stages.stages == ("1/4", "1/2", "1")
    assert (turns.quarter_turns, turns.over_torque) == (True, 1.05)
    assert dry.lubrication == "dry"


@pytest.mark.parametrize("given", ['["1/4", "1/2", "1"]', '["25 %", "50%", "１００％"]', '["0,25", 0.5, 1.0]'])
def test_stages_may_be_fractions_or_percentages(given):
    assert read_method(f"{HEAD}stages = {given}").stages == ("1/4", "1/2", "1")


@pytest.mark.parametrize("given", ["[0.003, 0.025]", "[100.025, 100.003]", '"+0.025/+0.003"'])
def test_a_fit_may_be_limits(given):
    assert limits(100, read_method(f"{HEAD}shaft_fit = {given}").shaft_fit) == (100.003, 100.025)


@pytest.mark.parametrize(
    ("rest", "key", "place"),
    [
        ("stages = [25, 50, 100]", "stages_not_shares", "line 4, stages"),
        ("stages = [0.5, 0.25, 1]", "stages_not_rising", "line 4, stages"),
        ("stages = [0.4, 0.8]", "stages_end_low", "line 4, stages"),
        ("stages = [0.5, 1.05]", "stages_end_high", "line 4, stages"),
        ("stages = []", "stage_count", "line 4, stages"),
        ('stages = ["1/0", 1]', "not_a_share", "line 4, stages"),
        ("stages = [nan, 1]", "not_a_share", "line 4, stages"),
        ("stages = [1/3, 1]", "syntax", "line 4 "),
        ('stages = [0.5, 1\n\norder = "cross"', "syntax", "line 4 "),
        ("order = “cross”", "syntax", "curly quote"),
        ('name = "Again"', "syntax", "twice"),
        ("\nover_torque = 105", "share", "line 5, over_torque"),
        ('order = "star"', "choice", "line 4, order"),
        ('lubrcation = "dry"', "misspelt_key", "line 4, lubrcation"),
        ('skip = ["release"]', "drops_a_step", "line 4, skip"),
        ('quarter_turns = true\norder = "cross"', "quarter_turns_cross", "line 5, order"),
        ('[step]\nafter = "oil"', "steps", "line 4, step"),
        ('[[steps]]\nafter = "oil"', "misspelt_key", "line 4, steps"),
        (f'{STEP}kind = "hold"\norder = "circle"', "below_a_step", "line 8, order"),
        (f'{STEP}kind = "hold"\n{STEP}kind = "measure"', "missing", "line 8, unit"),
        (f'{STEP}kind = "hold"\ntext = """\nlow = 1\n"""\nlow = 1', "other_kind", "line 11, low"),
        (f'{STEP}kind = "measure"\nunit = "mm"\nlow = 2\nhigh = 1', "low_above_high", "line 9, low"),
        (f'{STEP}kind = "choose"\noptions = ["A"]\nfaults = ["A"]', "answers", "line 8, options"),
        ('[[step]]\nafter = "pump"', "choice", "line 5, after"),
    ],
)
def test_a_bad_file_is_refused_with_its_line_and_key(rest, key, place):
    for line_end in ("\n", "\r\n"):
        error = error_of(read_method, (HEAD + rest).replace("\n", line_end))
        assert (error.key, place in str(error)) == (f"method.bad.{key}", True), str(error)


def test_numbers_and_fits_name_their_line_too():
    for rest in ('shaft_fit = "H7"', "roughness = inf", "retorque_after_hours = -1", "retorque_after_hours = true"):
        assert f"line 4, {rest.split()[0]}" in str(error_of(read_method, HEAD + rest))


def test_the_first_three_keys_are_needed():
    assert error_of(read_method, "").key == "method.bad.no_format"
    assert error_of(read_method, HEAD.replace("1", "2", 1)).key == "method.bad.newer"
    assert str(error_of(read_method, 'format = 1\nname = "Ours"')) == "source: this key is missing."


def test_a_sites_words_stay_as_they_were_typed():
    method = read_method(HEAD + STEP.replace("Look", r"{x} [b]M_a \"\\") + 'kind = "photo"\ntext = ["Hub", "轮毂"]')
    assert method.steps[0].title.render("zh") == '{x} [b]M_a "\\'
    assert method.steps[0].text.render("zh") == "轮毂"
    assert read_method(method_file(method)) == method


@pytest.mark.parametrize(
    "line",
    [
        r'lubricant = "D:\files\tables"',
        r'lubricant = "oils\n2"',
        r'lubricant = ["A", "\\nas\books"]',
        STEP + 'kind = "hold"\n' + r'text = "See D:\new"',
        STEP + 'kind = "hold"\ntext = """\nSee\n' + r'papers\notes"""',
    ],
)
def test_a_path_that_would_lose_its_backslashes_is_refused_at_its_line(line):
    said = error_of(read_method, HEAD + line).text.render("en")
    assert f"line {4 + line.count(chr(10))} " in said and "single quotes" in said


@pytest.mark.parametrize("typed", [r"'D:\files\new'", r'"D:\\files\\new"  # not "D:\files"'])
def test_a_path_that_is_quoted_rightly_is_kept(typed):
    method = read_method(f"{HEAD}lubricant = {typed}")
    assert method.lubricant == r"D:\files\new" and read_method(method_file(method)) == method


@pytest.mark.parametrize("typed", ['"""\n1. Oil "it"\r\n2. Turn  \n"""', r'"1. Oil \"it\"\n2. Turn"'])
def test_a_steps_text_keeps_its_lines(typed):
    method = read_method(f'{HEAD}{STEP}kind = "acknowledge"\ntext = {typed}')
    assert method.steps[0].text.render("en") == '1. Oil "it"\n2. Turn'
    assert read_method(method_file(method)) == method


def test_a_fault_may_stand_among_the_options():
    (step,) = read_method(f'{HEAD}{STEP}kind = "choose"\noptions = ["Flush", "Proud"]\nfaults = ["Proud"]').steps
    assert [[answer.render("en") for answer in each] for each in (step.options, step.faults)] == [["Flush"], ["Proud"]]
