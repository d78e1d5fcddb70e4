"""Reads back the JSON that `parse`, `review show` or `events` wrote."""

import json

from pydantic import ValidationError

from jse_notices.errors import InputError
from jse_notices.model.findings import Unreadable
from jse_notices.read.plain_text import decode


def stored_items(data: bytes, name: str) -> list[object] | None:
    """Read one object, an array or JSON Lines. Return None for content that is not JSON, and so may be a notice."""
    try:
        text = decode(data).strip()
    except Unreadable:
        return None
    if not text.lstrip("[ \r\n\t").startswith("{"):
        return None
    try:
        return _items(text)
    except (ValueError, RecursionError) as cause:
        raise InputError(f"{name}: the JSON is damaged ({cause}). Write it again with `parse`.") from cause


def _items(text: str) -> list[object]:
    try:
        whole = json.loads(text)
    except json.JSONDecodeError:
        return [json.loads(line) for line in text.split("\n") if line.strip()]
    return whole if isinstance(whole, list) else [whole]


def describe(invalid: ValidationError) -> str:
    """Return the first fault that validation found, with the path of its field."""
    first = invalid.errors()[0]
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in first["loc"]).lstrip(".")
    return f"{path}: {first['msg']}."
