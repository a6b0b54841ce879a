import pytest
from hypothesis import given
from hypothesis import strategies as st

from lockfit.procedures.inspection.sampling import by_sampling, sample_sizes


@pytest.mark.parametrize(
    ("size", "draws"),
    [(1, (1, 0)), (2, (1, 1)), (3, (1, 2)), (9, (1, 2)), (10, (2, 4)), (50, (2, 4)), (51, (3, 6)), (9000, (3, 6))],
)
def test_sample_sizes_follow_6_2_2(size, draws):
    assert sample_sizes(size) == draws


@given(st.lists(st.booleans(), min_size=1, max_size=60), st.randoms())
def test_any_batch_ends_as_the_clause_says(good, random):
    serials, drawn, results = [str(n) for n in range(len(good))], {1: [], 2: []}, {}
    while (standing := by_sampling(serials, drawn, results)).outcome == "open":
        if standing.to_draw:
            assert not set(standing.pool) & set(results)
            drawn[standing.round] = random.sample(standing.pool, standing.to_draw)
        else:
            results[standing.due[0]] = "passed" if good[int(standing.due[0])] else "rejected"
    first = 1 if len(good) < 10 else 2 if len(good) <= 50 else 3
    assert len(drawn[1]) == first
    if all(good[int(serial)] for serial in drawn[1]):
        assert (standing.outcome, len(results)) == ("conforming", first)
    elif drawn[2] and all(good[int(serial)] for serial in drawn[2]):
        assert (standing.outcome, len(results)) == ("conforming", min(3 * first, len(good)))
    else:
        assert (standing.outcome, len(results)) == ("not_conforming", len(good))


def test_a_second_draw_that_overlaps_another_laptops_first_is_made_up_to_size():
    standing = by_sampling(list("abcde"), {1: "ab", 2: "bc"}, {"a": "rejected", "b": "passed", "c": "passed"})
    assert (standing.round, standing.to_draw, standing.pool) == (2, 1, ("d", "e"))
