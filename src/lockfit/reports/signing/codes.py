"""A fingerprint as people read it out and compare it: its first twenty digits, 1A2B-3C4D-5E6F-7A8B-9C0D."""

from lockfit.procedures.text.typed import folded


def grouped(fingerprint: str) -> str:
    return "-".join(fingerprint[start : start + 4] for start in range(0, 20, 4)).upper()


def is_same_code(typed: str, code: str) -> bool:
    return grouped("".join(filter(str.isalnum, folded(typed)))) == code
