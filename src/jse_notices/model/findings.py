"""The finding codes. A code, once released, keeps its meaning."""

from typing import Literal

from pydantic import Field

from jse_notices.model.base import Model

Severity = Literal["warning", "error"]

FindingCode = Literal[
    # The file
    "file_unreadable",
    "empty_file",
    "unsupported_type",
    "damaged_file",
    "password_required",
    "limit_exceeded",
    "timed_out",
    "parser_failed",
    "ocr_unavailable",
    "page_unreadable",
    "ocr_used",
    "ocr_doubt",
    "stray_text",
    "page_mark",
    "struck_text",
    "hidden_text",
    "unread_picture",
    "no_notice_inside",
    "worker_unavailable",
    "missing_page",
    # The wording
    "not_a_notice",
    "unknown_wording",
    "follow_up",
    "several_notices",
    "notice_truncated",
    "unnamed_predecessor",
    "unreadable_date",
    "unexplained_figure",
    "unread_instruction",
    "unread_calculation",
    "unread_contract_row",
    "missing_contract_list",
    "unclear_condition",
    "assumed_currency",
    "misplaced_text",
    "factor_mismatch",
    "missing_rule",
    "unusual_rule",
    # The checks
    "missing_field",
    "unknown_method",
    "number_year_mismatch",
    "market_mismatch",
    "date_mismatch",
    "weekday_mismatch",
    "not_a_trading_day",
    "ex_date_not_next",
    "date_order",
    "amount_mismatch",
    "currency_mismatch",
    "type_mismatch",
    "underlying_mismatch",
    "name_mismatch",
    "foreign_contract",
    "expired_contract",
    "repeated_contract",
    "contract_type_mismatch",
    "invalid_contract",
    "unknown_qualifier",
    "step_mismatch",
    "operand_mismatch",
    "example_mismatch",
    "formula_mismatch",
    "ratio_mismatch",
    "implausible_figure",
    "indicative_amount",
    "conditional_event",
    # The archive
    "held",
    "superseded",
]


class Finding(Model):
    """Something that a person should know about a record."""

    code: str
    """Stable. A later release may add codes."""
    severity: Severity
    """An error keeps the record from being verified. A warning does not."""
    message: str
    """What was found and what to do about it, for a person. Its words may change in any release."""
    field: str | None = None
    """A path into the record, such as events[0].ldt."""
    stated: str | None = None
    """The value that the notice prints, where a check failed."""
    recomputed: str | None = None
    """The value that the check expected."""
    from_check: bool = False
    """True where a check of the record raised it, false where reading the text did."""
    wording: str | None = None
    """The unknown sentence that raised it, with the event's own terms as slots, or the fingerprint of a picture in a
    page's head or foot. Accepting that clears the finding."""
    wording_group: str | None = None
    """Names the footer or signature that the wording is a line of. A record's findings that share it can be accepted
    in one step."""
    new_words: list[str] = Field(default_factory=list)
    """The words of an unknown sentence that no known wording uses. Empty where only their order is new."""
    page: int | None = None
    """The page of a PDF that the finding is about, counted from 1."""
    area: tuple[int, int, int, int] | None = None
    """Where on that page, as it is displayed: left, top, right and bottom, in thousandths of its width and height from
    the top left."""


def error(code: FindingCode, message: str, field: str | None = None) -> Finding:
    return Finding(code=code, severity="error", message=message, field=field)


def warning(code: FindingCode, message: str, field: str | None = None) -> Finding:
    return Finding(code=code, severity="warning", message=message, field=field)


class Unreadable(Exception):
    """Carries the reason why a document cannot be read to the place that makes its record."""

    def __init__(self, code: FindingCode, message: str) -> None:
        super().__init__(message)
        self.finding = error(code, message)
