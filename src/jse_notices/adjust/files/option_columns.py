"""Reads an option whose strike and right stand in columns of their own."""

import re
from collections.abc import Collection
from decimal import Decimal

from jse_notices.adjust.contracts import format_strike
from jse_notices.adjust.files.currencies import currency_columns, unit_in_text, unit_of
from jse_notices.adjust.files.numbers import read_number, readings
from jse_notices.adjust.files.tables import Row, Table, heading_key, is_blank
from jse_notices.errors import InputError
from jse_notices.values.contract_codes import read_contract_code

KIND_HEADING = r".*(?:type|kind|class|category|product|instrument|description).*"
_STRIKE_HEADING = r"(?!new|.*(?:currency|ccy|date))(?:.*(?:strike|strk|exercise(?:price|$)).*|exprice)"
_RIGHT_HEADING = r"call(?:or)?put.*|put(?:or)?call.*|cp|pc|(?:option)?right|opt(?:ion)?(?:type)?"
_UNRELATED_HEADING = r".*(?:note|comment|remark|memo|settle|deliver|client|account|capacity|status).*"
# These give the currency in which something other than the strike is counted.
_OTHER_CURRENCY_HEADING = re.compile(r"acc|base|report|portfolio|fund|client|margin|pl|pnl|cash|settle|fee|commission")
_RIGHT = re.compile(r"([CP])|(?:.* )?(C(?=ALL)|P(?=UT))(?:ALL|UT)S?(?: OPTIONS?)?")
_OPTION = re.compile(r"(?:.*\W)?OPTIONS?|OPT|FOP|OPTSTK")


class OptionColumns:
    """The columns that give a strike, or say that a row is a call or a put."""

    def __init__(self, table: Table, marks: Collection[str], others: list[int]) -> None:
        self._table, self._marks = table, marks
        self.strike = table.column("strike", "strikeprice", _STRIKE_HEADING)
        # Under any other heading, a column counts by what it holds.
        headed, unrelated = table.columns(_RIGHT_HEADING), table.columns(_UNRELATED_HEADING)
        values = {column: table.values(column) for column in others if column not in unrelated}
        self._rights = [c for c in others if c in headed or values.get(c) == {"C", "P"}]
        named = table.columns(KIND_HEADING)
        self._kinds = [c for c in others if c in named or _holds_rights(values.get(c, set()))]
        self._currencies = [
            column
            for column in currency_columns(table, others)
            if not _OTHER_CURRENCY_HEADING.match(heading_key(table.heading(column)))
        ]
        self.columns = [self.strike, *self._rights, *self._kinds, *self._currencies]

    def whole_code(self, code: str, row: Row, is_option: bool = False) -> str:
        """Return the contract's code with the strike and the right in it, as the JSE writes an option."""
        contract = read_contract_code(code)
        # A single word may be a legacy code. Any other text is never adjusted.
        if contract is None and " " in code:
            return code
        strike = self._strike(row, contract.strike if contract else None)
        rights = self._stated_rights(row, bare_letters=strike is not None and not self._rights)
        if contract and contract.right:
            if strike not in (None, contract.strike) or rights - {contract.right[0].upper()}:
                raise InputError(f"the strike or the call/put column disagrees with “{code}”. Correct one of them.")
            return code
        is_option = is_option or any(_OPTION.fullmatch(row.cell(column).upper()) for column in self._kinds)
        if strike is None and not rights and not is_option:
            return code
        if strike is None or len(rights) != 1:
            raise InputError(
                f"“{code}” seems to be an option. Give both its strike and Call or Put, in the columns Strike and "
                f"Call/Put or in the code, as in {code} 110P."
            )
        self._require_rand(row)
        return f"{code} {format_strike(strike)}{rights.pop()}"

    def _strike(self, row: Row, in_code: Decimal | None) -> Decimal | None:
        cell = row.value(self.strike, "strike", needed=False)
        if is_blank(cell):
            return None
        if in_code in readings(cell).values():
            return in_code
        strike = read_number(cell, "strike", self._marks or self._table.implied_marks(cell))
        if strike < 0:
            raise InputError(f"the strike “{cell}” is below zero. Correct it.")
        return strike or None

    def _require_rand(self, row: Row) -> None:
        columns = [c for c in self._currencies if not is_blank(row.cell(c)) and unit_of(row.cell(c)) != "rand"]
        if self.strike is not None and unit_in_text(self._table.heading(self.strike)):
            columns = [self.strike]
        if columns:
            raise InputError(
                f"{self._table.label(columns[0])} says that the strike is not in rand. Give strikes in rand. "
                "If that is only the account's currency, give the column the heading Account currency."
            )

    def _stated_rights(self, row: Row, bare_letters: bool) -> set[str]:
        """Return C, P or both. Under a heading such as Type, a bare C or P may mean client or principal."""
        cells = [row.value(column, "call/put", needed=False) for column in self._rights]
        cells += [row.cell(column) for column in self._kinds if bare_letters or len(row.cell(column)) > 1]
        return {match[1] or match[2] for cell in cells if (match := _RIGHT.fullmatch(cell.upper()))}


def _holds_rights(values: set[str]) -> bool:
    words = r"(?:(?:LONG|SHORT) )?(?:CALL|PUT)S?|(?:CALL |PUT )?OPTIONS?"
    return values in ({"C"}, {"P"}) or any(re.fullmatch(words, value.upper()) for value in values)
