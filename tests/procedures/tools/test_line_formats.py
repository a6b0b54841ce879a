import math
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.tools.dialogue import Limits
from lockfit.procedures.tools.line_formats import LinePattern, build_pattern
from lockfit.procedures.tools.link_kinds import KINDS, Link
from lockfit.procedures.tools.reading import Fault
from tests.refusals import refusal

M3_ID = "RE,014,{},{:5},+031,deg,{},123456A,26/01/15,09:30:05\r\n".format
BTLA = "002\t012.0\t{:5}\t{}\t702902S\t26/07/17\t13'40'32\r".format
SAMPLES = [
    ("tohnichi", "N·m", M3_ID("+125.6", "nm", "OO"), [125.6]),
    ("tohnichi", "N·m", M3_ID("+100.0", "lbfft", "HO"), [135.582]),
    ("tohnichi", "N·m", M3_ID("+125.6", "xyz", "OO"), [Fault.UNKNOWN_UNIT]),
    ("tohnichi", "N·m", M3_ID("-125.6", "nm", "OO"), [Fault.LOOSENING]),
    ("tohnichi", "N·m", M3_ID("+000.0", "nm", "OO"), [Fault.ZERO]),
    ("tohnichi", "N·m", M3_ID("+125.6", "nm", "DN"), [Fault.DOUBLE_HIT]),
    ("tohnichi", "N·m", "RE003,OK\r\nRE,014,125.6,26/01/15,09:30:05\r\n", [125.6]),
    ("tohnichi", "kgf·m", "RE,014,10.00,26/01/15,09:30:05\r\n", [98.067]),
    ("tohnichi", "N·m", "25.6,26/01/15,09:30:05\r\n", [Fault.UNREADABLE]),
    ("mitutoyo", "mm", "01A+0099.982\r01A-0000.012\r01A+0000.000\r", [99.982, -0.012, 0]),
    ("mitutoyo", "in", "01A+003.9370\r", [99.9998]),
    ("mitutoyo", "mm", "01A+009.982\r911\r", [Fault.UNREADABLE] * 2),
    ("u-wave", "mm", "ST1000100\rDT10001+0000099.982M\rDT10001+0000003.937I\r", [99.982, Fault.UNKNOWN_UNIT]),
    ("sylvac", "mm", "SY235.1\r+099.982\r 012.50\r-000.03\rERR3\r", [99.982, 12.5, -0.03, Fault.INSTRUMENT_ERROR]),
    ("sylvac", "mm", "9.982\r", [Fault.UNREADABLE]),
    ("crystal", "MPa", "     1500.\r\n       bar\r\n    10000.\r\n       PSI\r\n", [150, 68.9476]),
    ("crystal", "MPa", "      BATT\r\n       bar\r\nN,0\r\n", [Fault.INSTRUMENT_ERROR] * 2),
    ("crystal", "MPa", "      12.5\r\n     inH2O\r\n", [Fault.UNKNOWN_UNIT]),
    ("crystal", "MPa", "00.\r\n       bar\r\n", [Fault.UNREADABLE] * 2),
    ("keyboard", "mm", "99.982\r99,982\n-0.01\t\r１２。５\r2 inch\r", [99.982, 99.982, -0.01, 12.5, 50.8]),
    ("keyboard", "mm", "125 Nm\r6901234567892\r1 2\r", [Fault.UNKNOWN_UNIT, Fault.UNREADABLE, Fault.UNREADABLE]),
    ("keyboard", "N·m", BTLA("nm", "O ") + BTLA("nm", "D ") + "100 ft-lb\r", [12, Fault.DOUBLE_HIT, 135.582]),
]


def outcomes(readings):
    return [reading.fault or reading.value for reading in readings]


@pytest.mark.parametrize(("kind", "unit", "sent", "expected"), SAMPLES)
def test_lines_whole_and_byte_by_byte(kind, unit, sent, expected):
    whole, slow = (Link("T", kind, unit).dialogue() for _ in range(2))
    assert outcomes(whole.heard(sent.encode(), 0).readings) == expected
    assert outcomes(r for byte in sent.encode() for r in slow.heard(bytes([byte]), 0).readings) == expected


def test_an_endless_line_is_cut_off_and_noise_does_not_spoil_a_later_reading():
    dialogue = Link("T", "keyboard", "mm").dialogue()
    assert not any(dialogue.heard(b" " * 4096, 0).readings for _ in range(100))
    assert outcomes(dialogue.heard(b"7\r12.5\r9", 0).readings) == [Fault.UNREADABLE, 12.5]
    assert outcomes(dialogue.heard(b"", 3).readings + dialogue.heard(b"9.5\r", 4).readings) == [Fault.UNREADABLE, 9.5]


@pytest.mark.parametrize(
    ("unit", "limits", "commands"),
    [
        ("N·m", (120, 130), ["AT008,06", "AT037,130.0,120.0"]),
        ("N·m", (40.032, 43.368), ["AT008,06", "AT037,43.36,40.04"]),
        ("N·m", (960, 1040), ["AT008,06", "AT037,1040.,960.0"]),
        ("lbf·ft", (120, 130), ["AT008,09", "AT037,95.88,88.51"]),
    ],
)
def test_a_tohnichi_gets_its_limits_one_command_at_a_time_and_again_after_a_drop(unit, limits, commands):
    dialogue = Link("T", "tohnichi", unit).dialogue()
    dialogue.aim(Limits(*limits))
    for start in (0, 10):
        dialogue.opened(start)
        sent = [dialogue.heard(b"", start + late).replies for late in (0, 0.2, 0.4, 1)]
        assert sent == [[f"{commands[0]}\r\n".encode()], [], [f"{commands[1]}\r\n".encode()], []]
    assert [text.key for text in dialogue.heard(b"RE004,ERROR\r\n", 20).warnings] == ["instrument.limits_refused"]


@pytest.mark.parametrize(
    ("line", "shown", "pattern", "later"),
    [
        ("R,17,125.6,Nm,OK", "125.6", "R,{number},{value},{unit},{word}", {"R,118,90,lbf.ft,NOK": 122.024}),
        ("R,17,125.6,Nm,OK", "125.6", "R,{number},{value},{unit},{word}", {"T,1,125.0,Nm,OK": Fault.UNREADABLE}),
        ("OK  +125.6 N·m", "125.6", "{word} {value} {unit}", {"NOK -  99.0 N·m": Fault.LOOSENING}),
        ("2026-01-15;125,6", "125.6", "{number}-{number}-{number};{value,}", {"2026-11-02;7,25": 7.25}),
        ("17,125,0", "125", "{number},{value},{number}", {"18,126,1": 126}),
        ("CH1-125.6", "125.6", "CH{number}-{value}", {"CH2-124.0": 124, "CH2-1x4.0": Fault.UNREADABLE}),
        ("T012560A042", "125.6", "T{value/100}{word}{number}", {"T004170A011": 41.7, "T000000A000": Fault.ZERO}),
        ("[a.*] (125.6)", "125.6", "[{word}.*] ({value})", {"[b.*] (3.5)": 3.5, "[bxx] (3.5)": Fault.UNREADABLE}),
        ("125.6 Nm", "125.6", "{value} {unit}", {"50 %": Fault.UNREADABLE, "50 deg": Fault.UNKNOWN_UNIT}),
        ("1\t125.6\t31", "125.6", "{number} {value} {number}", {"2\t99.5\t7": 99.5, "2\t99.57": Fault.UNREADABLE}),
    ],
)
def test_a_pattern_from_one_line_reads_the_next(line, shown, pattern, later):
    assert build_pattern(line, Decimal(shown), "N·m") == pattern
    link = Link("T", "pattern", "N·m", pattern=pattern)
    assert {sent: outcomes(link.typed(sent))[0] for sent in [line, *later]} == {line: float(shown), **later}


def test_patterns_that_cannot_be_made_or_used():
    assert refusal(build_pattern, "T 125.0 R 125.0", Decimal(125), "N·m") == "instrument.pattern.twice"
    assert refusal(build_pattern, "R 1125.6", Decimal("125.6"), "N·m") == "instrument.pattern.absent"
    assert refusal(LinePattern, "{value} {value}") == refusal(LinePattern, r"(\d+)") == "instrument.pattern.invalid"
    assert refusal(LinePattern, "{value} {angle}") == "instrument.pattern.unknown_place"


PIECES = st.one_of(st.binary(max_size=5), st.sampled_from([b".", b",", b"-", b" ", b"\r", b"9" * 40, "٣²".encode()]))


@settings(max_examples=600)
@given(st.sampled_from(SAMPLES), st.integers(0, 60), st.integers(0, 6), PIECES)
def test_a_damaged_line_gives_a_fault_or_a_finite_figure(sample, place, cut, piece):
    kind, unit, sent, _ = sample
    damaged = sent.encode()[:place] + piece + sent.encode()[place + cut :]
    for name in (kind, "pattern"):
        link = Link("T", name, unit, pattern="{word}{number},{value}{unit}" if KINDS[name].needs_pattern else "")
        for reading in link.dialogue().heard(damaged + b"\r", 0).readings:
            assert reading.why_not().render("zh") if reading.fault else math.isfinite(reading.value) and reading.unit
            assert reading.raw.replace("\t", "").isprintable()


@settings(max_examples=300)
@given(*[st.text("0123456789.,-+ ;:aNm{}", max_size=12)] * 2)
def test_a_pattern_reads_its_own_line_right_or_is_refused(before, after):
    line = f"{before};125.61;{after}"
    try:
        pattern = build_pattern(line, Decimal("125.61"), "mm")
    except LockfitError:
        return
    assert LinePattern(pattern).parse(line, "mm").value == 125.61


def talk(dialogue, start, end, answer=lambda command: b""):
    """Returns the commands that went out, and whatever would reach the user."""
    commands, news, reply = [], [], b""
    for tenth in range(start * 10, end * 10):
        turn = dialogue.heard(reply, tenth / 10)
        commands += turn.replies
        news += turn.warnings + turn.readings
        reply = b"".join(map(answer, turn.replies))
    return commands, news


def a_wrench(command):
    return b"RE003,OK\r\n" if command.startswith(b"AT") else b"E10\r\n"


@pytest.mark.parametrize("nothing", [lambda command: b"", lambda command: command], ids=["silence", "echo"])
def test_a_tohnichi_is_connected_only_while_it_answers_and_gets_its_limits_when_it_does(nothing):
    dialogue, limits = Link("T", "tohnichi", "N·m").dialogue(), b"AT037,130.0,120.0\r\n"
    dialogue.aim(Limits(120, 130))
    dialogue.opened(0)
    talk(dialogue, 0, 5, nothing)
    assert (dialogue.is_ready, dialogue.trouble.key) == (False, "instrument.no_answer")
    commands, news = talk(dialogue, 5, 60, a_wrench)
    assert (dialogue.is_ready, dialogue.trouble, commands.count(limits), news) == (True, None, 1, [])
    talk(dialogue, 60, 70, nothing)
    assert dialogue.is_ready, "a long pull is no lost link"
    talk(dialogue, 70, 80, nothing)
    assert not dialogue.is_ready
    assert limits in talk(dialogue, 80, 90, a_wrench)[0] and dialogue.is_ready


def test_a_gauge_on_a_port_is_unheard_until_it_sends():
    dialogue = Link("T", "u-wave", "mm").dialogue()
    dialogue.opened(0)
    assert dialogue.is_unheard
    dialogue.heard(b"DT10001+0000099.982M\r", 1)
    assert not dialogue.is_unheard


def test_a_typed_line_is_known_again_by_its_counter_and_time():
    line = BTLA("nm", "O ")
    lines = (line, line.replace("'", ":"), line.replace("002", "003"), line.replace("07/17", "07/18"))
    first, *others = (Link("T", "keyboard", "N·m").typed(line)[0] for line in lines)
    assert first.time == "2026-07-17T13:40:32"
    assert [other.identity == first.identity for other in others] == [True, False, False]
