"""A job that went on in two places has two branches. Both are kept; a `resolve` entry says which one stands."""

from collections.abc import Sequence

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry


def live_branches(entries: Sequence[Entry]) -> list[list[Entry]]:
    """The chains from the start to each end that nobody has set aside, latest first. More than one is a conflict."""
    by_hash = {entry.hash: entry for entry in entries}
    continued = {entry.prev for entry in entries}
    set_aside = {head for entry in entries if entry.kind == "resolve" for head in entry.data.get("set_aside", ())}
    ends = [entry for entry in entries if entry.hash not in continued and entry.hash not in set_aside]
    # The hash breaks ties, so that every laptop shows the same branch whatever order the entries came in.
    return [_chain_to(end, by_hash) for end in sorted(ends, key=lambda entry: (entry.at, entry.hash), reverse=True)]


def _chain_to(end: Entry, by_hash: dict[str, Entry]) -> list[Entry]:
    chain = [end]
    while chain[-1].prev:
        if chain[-1].prev not in by_hash:
            raise LockfitError("job.chain_broken", job=end.stream, seq=chain[-1].seq)
        chain.append(by_hash[chain[-1].prev])
    return chain[::-1]
