"""The part of an attached record that signing and verifying rely on."""

import json
from typing import Any

from lockfit.procedures.errors import LockfitError

FORMAT = 1
FILE_NAME = "record.json"
LARGEST_BYTES = 32_000_000
ROLES = ("issuer", "inspector")
MODES = ("real", "practice", "demo")


def read_record(record_json: bytes) -> dict[str, Any]:
    try:
        record = json.loads(record_json) if len(record_json) <= LARGEST_BYTES else None
    except (ValueError, RecursionError):
        record = None
    if not isinstance(record, dict):
        raise LockfitError("verify.record_unreadable")
    version = record.get("format")
    if type(version) is int and version > FORMAT:
        raise LockfitError("verify.newer_format", version=version)
    sound = {
        "format": type(version) is int and version == FORMAT,
        **{name: isinstance(record.get(name), str) for name in ("number", "kind", "designation", "outcome")},
        "mode": record.get("mode") in MODES,
        "signatures": record.get("signatures") in (list(ROLES[:1]), list(ROLES)),
    }
    if not all(sound.values()):
        raise LockfitError("verify.record_fields", fields=[name for name, good in sound.items() if not good])
    return record
