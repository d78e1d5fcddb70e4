"""Reads each row's contract code, or builds it from columns for the share, the expiry, the strike and so on."""

import re
from collections.abc import Collection
from decimal import Decimal

from jse_notices.adjust.contracts import format_strike, shares_named
from jse_notices.adjust.files.dates import DateColumn, format_expiry, possible_days
from jse_notices.adjust.files.numbers import currency_columns, read_number, readings, unit_in_text, unit_of
from jse_notices.adjust.files.tables import Row, Table, heading_key, is_blank
from jse_notices.errors import InputError
from jse_notices.model.event import LEGACY_ENDINGS
from jse_notices.values.contract_codes import read_contract_code

KIND_HEADING = r".*(?:type|kind|class|category|product|instrument|description).*"
_STRIKE_HEADING = r"(?!new|.*(?:currency|ccy|date))(?:.*(?:strike|strk|exercise(?:price|$)).*|exprice)"
_RIGHT_HEADING = r"call(?:or)?put.*|put(?:or)?call.*|cp|pc|(?:option)?right|opt(?:ion)?(?:type)?"
_UNRELATED_HEADING = r".*(?:note|comment|remark|memo|settle|deliver|client|account|capacity|status).*"
# These give the currency in which something other than the strike is counted.
_OTHER_CURRENCY_HEADING = re.compile(r"acc|base|report|portfolio|fund|client|margin|pl|pnl|cash|settle|fee|commission")
_RIGHT = re.compile(r"([CP])|(?:.* )?(C(?=ALL)|P(?=UT))(?:ALL|UT)S?(?: OPTIONS?)?")
_OPTION = re.compile(r"(?:.*\W)?OPTIONS?|OPT|FOP|OPTSTK")

CODE_HEADINGS = (
    r"contract(?:code)?|instrument(?:code)?|code",
    r"(?:contract|instrument|security|jse)(?:name|symbol|code)|symbol|ticker|security|series",
)
SHARE_HEADINGS = (
    r"under(?:lying|lier)(?:code|symbol|ticker)|sharecode|alphacode",
    r"under(?:lying|lier)(?:share|instrument|asset|security)?|undl|share|stock|root",
)
_EXPIRY_HEADINGS = (
    r"(?:contract)?(?:expir(?:y|ation|es)|exp|maturity)(?:date|dt|day)?(?:[dmy]{6,9})?",
    r"lasttrading(?:date|day)|closeout(?:date)?|contractmonth",
)
_SETTLEMENT_HEADING = r"(?:settle(?:ment|d)?|delivery)(?:type|method|style)?"
_DIVIDEND_NEUTRAL_HEADING = r"div(?:idend)?neutral|dn"
_QUALIFIERS = {
    "PHY": r"\bPHY(?:S|SICAL(?:LY)?)?\b|\bDELIVER(?:Y|ABLE)\b",
    "CSH": r"\bCSH\b|\bCASH\b",
    "DN": r"\bDN\b|\bDIV(?:IDEND)?[ -]NEUTRAL\b",
    "CFD": r"\bE?CFDS?\b|\bCONTRACTS? FOR DIFFERENCE\b",
}
_NAMES_AN_OPTION = re.compile(r"\b(?:CALL|PUT|OPT|OPTION)S?\b|\d ?[CP]\b|(?:\b|\d)[CP] ?\d")
_LEGACY_CODE = re.compile(rf"[A-Z0-9]{{3}}(?:{'|'.join(LEGACY_ENDINGS)})")
_ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}\d")

_TICKERS = re.compile(r"(?:X?JSE|JNB):\s?(\w+)|(\w+)J\.J|(\w+)(?:\.JO|\.JSE|\.ZA|-ZA|:SJ|:X?JSE| SJ(?: EQUITY)?)")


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


class ContractColumns:
    """The columns of a book that together say which contract a row is in."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.code = _code_column(table)
        shares = [c for c in table.columns(*SHARE_HEADINGS, "symbol|ticker|code") if c != self.code]
        self.share = next(iter(shares), None)
        self._expiry = next((DateColumn(table, column) for column in table.columns(*_EXPIRY_HEADINGS)), None)
        self._settlements = table.columns(_SETTLEMENT_HEADING)
        self._neutral_flags = table.columns(_DIVIDEND_NEUTRAL_HEADING)
        self._kinds = [c for c in table.columns(KIND_HEADING) if not re.match("acc|client", table.heading(c), re.I)]
        expiry = self._expiry.index if self._expiry else None
        self._columns = [self.code, self.share, expiry, *self._settlements, *self._neutral_flags, *self._kinds]
        self._codes: dict[tuple[tuple[str, type], ...], str] = {}

    def name(self, row: Row) -> str:
        """Return the cell that names the row's contract, or else its share."""
        return row.cell(self.code) or row.cell(self.share)

    def read(self, row: Row, options: OptionColumns) -> str:
        """Return the row's code as the JSE writes it. Where the columns give none, return the row's own text."""
        # The type is part of the key, because a stored 1.125 and a typed one may be different strikes.
        key = tuple((cell, type(cell)) for cell in map(row.cell, self._columns + options.columns))
        if key not in self._codes:
            self._codes[key] = self._build_code(row, options)
        return self._codes[key]

    def _build_code(self, row: Row, options: OptionColumns) -> str:
        given = row.value(self.code, "contract", needed=not row.cell(self.share))
        if read_contract_code(given) or _LEGACY_CODE.fullmatch(given.upper()):
            return options.whole_code(given, row)
        share = share_code(row.value(self.share, "underlying", needed=False) or given)
        texts = [given.upper(), *(row.cell(column).upper() for column in self._kinds)]
        is_option = any(map(_NAMES_AN_OPTION.search, texts))
        # The JSE's options are written on futures, so an option's underlying may itself be a contract code.
        if read_contract_code(share):
            return options.whole_code(share, row, is_option)
        expiry = self._read_expiry(row)
        if expiry is None or _LEGACY_CODE.fullmatch(share) or _is_own_symbol(share, given):
            # The share goes into the text, so that an event on it refuses the row rather than passing it by.
            names_share = not given or share_code(given) == given.upper() == share or share in shares_named(given)
            return options.whole_code((given or share) if names_share else f"{given} ({share})", row)
        if " " in share or _ISIN.fullmatch(share):
            raise InputError(f"the underlying “{share}” is no share code. Give the JSE's code, such as SNT.")
        return options.whole_code(" ".join([expiry, share, *self._qualifiers(row, texts)]), row, is_option)

    def _read_expiry(self, row: Row) -> str | None:
        if self._expiry is None or is_blank(cell := row.value(self._expiry.index, "expiry", needed=False)):
            return None
        # A month alone makes no code, but it matters only if an event touches the row.
        if not possible_days(cell):
            return cell
        days = self._expiry.likely_days(cell)
        if len(days) > 1:
            raise InputError(f"{self._expiry.label} has “{cell}”, which could be two days. Write it as 2026-03-17.")
        return format_expiry(min(days))

    def _qualifiers(self, row: Row, texts: list[str]) -> list[str]:
        settlements = [row.value(column, "settlement", needed=False).upper() for column in self._settlements]
        words = [*texts, *({"P": "PHY", "C": "CSH"}.get(cell, cell) for cell in settlements)]
        words += ["DN" for column in self._neutral_flags if row.cell(column).upper() in ("Y", "YES", "TRUE", "1", "DN")]
        found = [word for word, pattern in _QUALIFIERS.items() if any(re.search(pattern, text) for text in words)]
        if "PHY" in found and "CSH" in found:
            raise InputError("the row says both physical and cash settlement. Correct one of them.")
        return found


def _is_own_symbol(share: str, given: str) -> bool:
    """Tell whether the only name that a row has is a description, or a platform's symbol such as SNTZ3."""
    return share == given.upper() and bool(re.search(r" |.{7}|[A-Z]{3}[FGHJKMNQUVXZ]\d\d?$", share))


def _code_column(table: Table) -> int | None:
    """Return the column that holds JSE contract codes, or else the one with the likeliest heading."""
    headed = table.columns("contract", *CODE_HEADINGS)
    with_codes = [column for column in headed if any(map(read_contract_code, table.values(column)))]
    # The output of `adjust` has the column `contract`, beside whichever one the book had.
    if table.columns("newcontract") or set(with_codes) & set(table.columns("contract")):
        return table.column("contract")
    if len({tuple(row.cell(column) for row in table.rows) for column in with_codes}) > 1:
        rivals = " and ".join(f"“{table.heading(column)}”" for column in with_codes)
        raise InputError(f"{table.name}: {rivals} could each be the contract. Give just one the heading “contract”.")
    return next(iter(with_codes or headed), None)


def share_code(ticker: str) -> str:
    """Return SNT for snt, SNT.JO, SNTJ.J, JSE:SNT and SNT SJ Equity. Any other text comes back in capitals."""
    match = _TICKERS.fullmatch(ticker.upper())
    return next(filter(None, match.groups())) if match else ticker.upper()
