"""Remembers the main fields of the last cavity. No folded field carries over unseen."""
from __future__ import annotations

import contextlib
import json
from pathlib import Path

DEFAULTS = {
    "cavity.frequency": "10 GHz",
    "substrate.material": "RO4003C",
    "substrate.thickness": "20 mil",
    "substrate.permittivity": "",
    "feed.ports": "2",
    "feed.bandwidth": "",
    "fab.profile": "",
}


def load(path: Path) -> dict[str, str]:
    """Return the saved fields, with the default for any that is missing or damaged."""
    try:
        saved = dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError, RecursionError):
        saved = {}
    return {key: saved[key] if _sound(saved.get(key)) else default
            for key, default in DEFAULTS.items()}


def save(path: Path, fields: dict[str, str]) -> None:
    kept = {key: fields.get(key, "") for key in DEFAULTS}
    kept["cavity.frequency"] = kept["cavity.frequency"] or DEFAULTS["cavity.frequency"]
    with contextlib.suppress(OSError):  # not worth a message
        path.write_text(json.dumps(kept, indent=2))


def _sound(value: object) -> bool:
    return isinstance(value, str) and value.isprintable() and len(value) < 100
