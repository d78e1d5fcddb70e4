"""Reads an option whose strike and right stand in columns of their own."""

from collections.abc import Collection
from decimal import Decimal

import regex

from jse_notices.adjust.files.cells import is_blank, read_number, readings
from jse_notices.adjust.files.tables import Row, Table, heading_key
from jse_notices.adjust.holdings import spelt_strike
from jse_notices.errors import InputError
from jse_notices.values.contract_codes import read_contract_code

_STRIKE_HEADING = regex.compile(r"(?!new)(?:.*(?:strike|strk|exercise(?:price|$)).*)")
_RIGHT_HEADING = regex.compile(r"call(?:or)?put.*|put(?:or)?call.*|cp|pc|(?:option)?right|opt(?:ion)?(?:type)?")
# These may say Call, Put or Option among other things.
_KIND_HEADING = regex.compile(r"type|kind|class|product|instrument|description")
_RIGHT = regex.compile(r"(?P<right>[CP])|(?:.* )?(?P<right>C(?=ALL)|P(?=UT))(?:ALL|UT)S?(?: OPTIONS?)?")


class StrikeColumns:
    def __init__(self, table: Table, marks: Collection[str], taken: Collection[int | None]) -> None:
        keys = {i: heading_key(heading) for i, heading in enumerate(table.headings) if i not in taken}
        self.strike = table.column("strike", [key for key in keys.values() if _STRIKE_HEADING.fullmatch(key)])
        self._rights = [i for i, key in keys.items() if _RIGHT_HEADING.fullmatch(key)]
        self._kinds = [i for i, key in keys.items() if _KIND_HEADING.search(key)]
        self._table, self._marks = table, marks

    def whole_code(self, code: str, row: Row) -> str:
        """The contract's code with the strike and right in it, as the JSE writes an option."""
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
        if strike is None and not rights and not any(row.cell(i).upper().endswith("OPTION") for i in self._kinds):
            return code
        if strike is None or len(rights) != 1:
            raise InputError(
                f"“{code}” seems to be an option. Give both its strike and Call or Put, in the columns Strike and "
                f"Call/Put or in the code, as in {code} 110P."
            )
        return f"{code} {spelt_strike(strike)}{rights.pop()}"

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

    def _stated_rights(self, row: Row, bare_letters: bool) -> set[str]:
        """Under a heading such as Type, a bare C or P may mean client or principal."""
        cells = [row.value(i, "call/put", needed=False) for i in self._rights]
        cells += [row.cell(i) for i in self._kinds if bare_letters or len(row.cell(i)) > 1]
        return {match["right"] for cell in cells if (match := _RIGHT.fullmatch(cell.upper()))}
