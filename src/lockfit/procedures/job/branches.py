"""A job that went on in two places has two branches. Both are kept; a `resolve` entry says which one stands."""

from collections.abc import Iterable, Sequence

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry


def all_branches(entries: Sequence[Entry]) -> list[list[Entry]]:
    """The chains from the start to each end, latest first."""
    by_hash = {entry.hash: entry for entry in entries}
    continued = {entry.prev for entry in entries}
    ends = [entry for entry in entries if entry.hash not in continued]
    # The hash breaks ties, so that every laptop shows the same branch whatever order the entries came in.
    return [_chain_to(end, by_hash) for end in sorted(ends, key=lambda entry: (entry.at, entry.hash), reverse=True)]


def live_branches(entries: Sequence[Entry]) -> list[list[Entry]]:
    """The branches that nobody has set aside, latest first. More than one is a conflict.

    Only an end is set aside, so a branch that somebody has continued since is live again.
    """
    branches = all_branches(entries)
    for branch in list(branches):
        if any(other is not branch and _only_agrees_with(branch, other) for other in branches):
            branches.remove(branch)
    set_aside = _set_aside(entries)
    return [branch for branch in branches if branch[-1].hash not in set_aside]


def _only_agrees_with(branch: list[Entry], other: list[Entry]) -> bool:
    """Two people who settle a conflict the same way have not made a new one."""
    shared = {entry.hash for entry in other}
    own = [entry for entry in branch if entry.hash not in shared]
    return all(entry.kind == "resolve" for entry in own) and _set_aside(own) <= _set_aside(other)


def _set_aside(entries: Iterable[Entry]) -> set[str]:
    heads: set[str] = set()
    for entry in entries:
        if entry.kind == "resolve":
            named = entry.data.get("set_aside")
            if not isinstance(named, list) or not all(isinstance(head, str) for head in named):
                raise LockfitError("job.entry_damaged")
            heads.update(named)
    return heads


def _chain_to(end: Entry, by_hash: dict[str, Entry]) -> list[Entry]:
    chain = [end]
    while chain[-1].prev:
        if chain[-1].prev not in by_hash:
            raise LockfitError("job.chain_broken", job=end.stream, seq=chain[-1].seq)
        chain.append(by_hash[chain[-1].prev])
    return chain[::-1]
