"""The base of every model, and the decimal type of every figure."""

from decimal import Decimal
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainSerializer, WithJsonSchema


def plain(number: Decimal) -> str:
    """Write a decimal without an exponent, keeping its printed decimals."""
    return format(number, "f")


def _refuse_float(value: object) -> object:
    if isinstance(value, float):
        raise ValueError("give figures as strings, since a float loses digits")
    return value


Figure = Annotated[
    Decimal,
    BeforeValidator(_refuse_float),
    PlainSerializer(plain, return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^-?\d+(\.\d+)?$"}),
]


class Model(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True, use_attribute_docstrings=True)
