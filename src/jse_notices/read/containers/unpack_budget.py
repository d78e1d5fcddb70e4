"""Counts what is unpacked from a file, and from the files inside it, against the limits."""

from dataclasses import dataclass

from jse_notices.model import limits
from jse_notices.model.findings import Unreadable


@dataclass
class UnpackBudget:
    most_bytes: int
    _bytes: int = 0
    _members: int = 0

    def admit(self, members: int, size: int, depth: int) -> None:
        """Count further files and their bytes. Raises Unreadable once a limit is passed."""
        self._members += members
        self._bytes += size
        if self._members > limits.ZIP_MEMBERS or self._bytes > self.most_bytes or depth > limits.ZIP_DEPTH:
            raise Unreadable(
                "limit_exceeded",
                f"What it holds is over a limit: {limits.ZIP_MEMBERS} files, {self.most_bytes // limits.MEGABYTE} MB "
                f"unpacked, or {limits.ZIP_DEPTH} ZIPs or e-mails deep. Unpack it and give the folder.",
            )
