"""An entry's stored text, and what is refused in its place."""

import hashlib
import json
from datetime import UTC, timedelta

import pytest

from lockfit.procedures.job.entry import Entry, canonical_json
from tests.procedures.job.pure_job import ANN
from tests.refusals import error_of, refusal
from tests.workshop import START

BODY = (
    '{"at":"2026-03-02T01:00:00.000Z","by":"Ann Lee","data":{"text":"锈"},"device":"laptop","format":1,'
    '"kind":"note","offset":480,"person":"P1","prev":"","seq":0,"stream":"JOB"}'
)


def changed(**fields):
    return json.dumps(json.loads(BODY) | fields)


def test_an_entry_is_its_sorted_json_and_is_chained_by_the_hash_of_that():
    first = Entry.make("JOB", None, "note", {"text": "锈"}, ANN, START)
    assert (first.body, first.hash) == (BODY, hashlib.sha256(BODY.encode()).hexdigest())
    second = Entry.make("JOB", first, "note", {}, ANN, START.astimezone(UTC))
    assert (second.seq, second.prev, second.offset) == (1, first.hash, 0)


def test_local_time_is_that_of_the_laptop_that_wrote_it():
    assert Entry.parse(BODY).local_time.isoformat() == "2026-03-02T09:00:00+08:00"
    assert Entry.parse(changed(offset=-1439)).local_time.utcoffset() == timedelta(minutes=-1439)


@pytest.mark.parametrize(
    "body",
    ["{", "[]", "{}", changed(seq="0"), changed(format=0), changed(offset=-1440), changed(at="2026-03-02T01:00:00")],
)
def test_a_damaged_entry_is_refused(body):
    assert refusal(Entry.parse, body) == "job.entry_damaged"


def test_a_newer_entry_asks_for_an_upgrade():
    assert "format 4, from a newer Lockfit; this one reads up to 3." in str(error_of(Entry.parse, changed(format=4)))


def test_what_json_cannot_hold_is_never_written():
    with pytest.raises(ValueError, match="not JSON compliant"):
        canonical_json(float("nan"))
