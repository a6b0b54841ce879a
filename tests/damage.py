"""What can befall a logbook: someone with an SQLite shell, a failing disk, a full one, a read-only one."""

import ctypes
import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing

from lockfit.procedures.job.entry import canonical_json, sha256

_PR_CAPBSET_DROP, _CAP_DAC_OVERRIDE = 24, 1


def edit(folder, sql, *params):
    """Runs a statement with the logbook's guards taken off."""
    with closing(sqlite3.connect(folder.logbook)) as db, db:
        for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            db.execute(f"DROP TRIGGER {name}")
        return db.execute(sql, params).fetchall()


def rewrite(folder, stream, seq, change):
    """Changes one entry, hashes its chain again and tells the summaries, as a careful forger would."""
    previous = None
    sql = "SELECT position, hash, body FROM entries WHERE stream = ? AND seq >= ? ORDER BY seq"
    for position, old, body in edit(folder, sql, stream, seq):
        fields = json.loads(body)
        change(fields) if previous is None else fields.update(prev=previous)
        body = canonical_json(fields)
        previous = sha256(body.encode())
        edit(folder, "UPDATE entries SET body = ?, hash = ? WHERE position = ?", body, previous, position)
        edit(folder, "UPDATE jobs SET head = ? WHERE head = ?", previous, old)
        edit(folder, "UPDATE registers SET hash = ? WHERE hash = ?", previous, old)


def wreck_page(folder, holding):
    """Overwrites the start of the table page that holds these bytes. The logbook must be closed."""
    content = bytearray(folder.logbook.read_bytes())
    size, table_leaf = int.from_bytes(content[16:18]), 13
    pages = range(size, len(content), size)
    start = next(at for at in pages if content[at] == table_leaf and holding in content[at : at + size])
    content[start : start + 64] = b"\xff" * 64
    folder.logbook.write_bytes(content)


def lockfit_child(*arguments, largest_file=None, unprivileged=False):
    """The real command in a process of its own, which the kernel holds to the given limits."""

    def restrict():
        import resource

        if largest_file is not None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))
        if unprivileged and os.geteuid() == 0:  # root gives up its power to ignore permissions
            assert ctypes.CDLL(None).prctl(_PR_CAPBSET_DROP, _CAP_DAC_OVERRIDE, 0, 0, 0) == 0

    command = [sys.executable, "-B", "-m", "lockfit", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", preexec_fn=restrict, check=False)
