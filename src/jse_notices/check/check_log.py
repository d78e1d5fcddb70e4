"""Collects the outcome of each check, and a finding for each one that fails."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from jse_notices.model.arithmetic import decimals, trimmed
from jse_notices.model.base import plain
from jse_notices.model.findings import Finding, FindingCode, Severity
from jse_notices.model.record import Check

Value = Decimal | date | str | int | None


@dataclass
class CheckLog:
    """The checks and findings so far. `prefix` is the path of the thing being checked, such as "events[0]."."""

    prefix: str = ""
    checks: list[Check] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def within(self, prefix: str) -> "CheckLog":
        return CheckLog(prefix, self.checks, self.findings)

    def compare(
        self,
        name: str,
        field: str,
        compared: str,
        *,
        stated: Value,
        recomputed: Value,
        code: FindingCode,
        passed: bool | None = None,
        severity: Severity = "error",
    ) -> None:
        """Records a check, and a finding if it fails. Unless `passed` is given, the two values have to be equal."""
        passed = stated == recomputed if passed is None else passed
        check = self._note(name, field, compared, stated, recomputed, "passed" if passed else "failed")
        if not passed:
            message = f"{compared}: stated {check.stated}, expected {check.recomputed}."
            self.flag(code, field, message, severity)
            self.findings[-1].stated, self.findings[-1].recomputed = check.stated, check.recomputed

    def summarise(self, field: str, compared: str, items: int, faulty: int) -> None:
        """Records one check for a whole list, whose faults have findings of their own."""
        self._note(field, field, compared, items, items - faulty, "failed" if faulty else "passed")

    def cannot_check(self, name: str, field: str, why: str, stated: Value = None, recomputed: Value = None) -> None:
        self._note(name, field, why, stated, recomputed, "not_checked")

    def flag(self, code: FindingCode, field: str, message: str, severity: Severity = "error") -> None:
        self.findings.append(
            Finding(code=code, severity=severity, message=message, field=self.prefix + field, from_check=True)
        )

    def _note(
        self,
        name: str,
        field: str,
        compared: str,
        stated: Value,
        recomputed: Value,
        outcome: Literal["passed", "failed", "not_checked"],
    ) -> Check:
        check = Check(
            name=name,
            field=self.prefix + field,
            compared=compared,
            stated=_shown(stated),
            recomputed=_shown(recomputed),
            outcome=outcome,
        )
        self.checks.append(check)
        return check


def _shown(value: Value) -> str | None:
    if isinstance(value, Decimal):
        return plain(trimmed(value, 16) if decimals(value) > 24 else value)
    return None if value is None else str(value)
