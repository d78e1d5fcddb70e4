"""Writes records as JSON as they come, and gives the JSON Schema of each kind of output."""

import json
import re
import textwrap
from collections.abc import Iterable
from typing import Any, TextIO

from pydantic import BaseModel, TypeAdapter

from jse_notices.model.record import Record

# JSON allows these raw, but a terminal acts on some, and line readers split at others.
_UNSAFE = re.compile(r"[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def as_json(model: BaseModel, indent: int | None = None) -> str:
    return _escaped(model.model_dump_json(indent=indent))


def _escaped(encoded: str) -> str:
    if encoded.isprintable():
        return encoded
    return _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", encoded)


def write_lines(models: Iterable[BaseModel], out: TextIO) -> None:
    write_encoded((model.model_dump_json() for model in models), out)


def write_encoded(lines: Iterable[str], out: TextIO) -> None:
    for line in lines:
        out.write(_escaped(line) + "\n")


def write_array(records: Iterable[Record], out: TextIO) -> None:
    out.write("[")
    for index, record in enumerate(records):
        out.write(("," if index else "") + "\n" + textwrap.indent(as_json(record, indent=2), "  "))
    out.write("\n]\n")


def schema_of(output: Any) -> str:
    """Return the JSON Schema of a model, or of a union of models, as it is written out."""
    schema = TypeAdapter(output).json_schema(mode="serialization")
    return json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}, indent=2) + "\n"
