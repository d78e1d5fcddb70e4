"""Tells a file's type by its content."""

from collections.abc import Collection

import regex

from jse_notices.model import limits
from jse_notices.model.findings import Finding, Unreadable, error

ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")

NOTICE_SUFFIXES = (".pdf", ".txt", ".md", ".zip", ".eml", ".msg")
_MAGIC = {
    b"\xd0\xcf\x11\xe0": "an older Microsoft Office file (DOC or XLS)",
    b"{\\rtf": "an RTF document",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"GIF8": "a GIF image",
    b"II*\x00": "a TIFF image",
    b"MM\x00*": "a TIFF image",
    b"\x1f\x8b": "a gzip archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
    b"SQLite format 3": "an SQLite database",
    b"\x7fELF": "a program",
    b"\x00\x05\x16\x07": "a macOS resource file",
}
_OFFICE_MEMBERS = {
    "word/document.xml": "a Word document (DOCX)",
    "xl/workbook.xml": "an Excel workbook (XLSX)",
    "ppt/presentation.xml": "a PowerPoint file (PPTX)",
    "META-INF/manifest.xml": "an OpenDocument file",
}
# Markdown from a PDF converter may open with a comment or a picture too, but with none of these tags.
_WEB_PAGE = regex.compile(
    r"\s*+(?:<\?xml[^>]{0,200}>\s*+|<!--.{0,2000}?-->\s*+){0,9}+"
    r"<(?:!doctype html|html|head|body|meta|title|style|error)\b",
    regex.I | regex.S,
)
_NOTICE_LABEL = regex.compile(r"relates\s+to|market\s+notice\b.{0,600}\bsubject\b", regex.I | regex.S)


def has_notice_suffix(name: str) -> bool:
    return name.lower().endswith(NOTICE_SUFFIXES)


def is_pdf(data: bytes) -> bool:
    # Readers accept junk before the marker, and some downloads have it. Another type of file may have a PDF inside it.
    return b"%PDF-" in data[:1024] and not data.startswith((*_MAGIC, *ZIP_MAGIC))


def refuse_known_binary(data: bytes) -> None:
    for magic, description in _MAGIC.items():
        if data.startswith(magic):
            raise unsupported(description)


def is_web_page(text: str, name: str) -> bool:
    is_named_so = name.lower().endswith((".htm", ".html")) and text.lstrip().startswith("<")
    return is_named_so or bool(_WEB_PAGE.match(text))


def refuse_error_page(text: str) -> None:
    """Raise Unreadable for the text of a web page that has no notice's header."""
    if not _NOTICE_LABEL.search(text):
        raise Unreadable(
            "unsupported_type",
            "This is a web page (HTML or XML), probably an error page saved in place of the notice. "
            "Download the notice again.",
        )


def office_type(member_names: Collection[str]) -> str | None:
    """Describe the office document that a ZIP really is. Return None for an ordinary ZIP."""
    return next((description for name, description in _OFFICE_MEMBERS.items() if name in member_names), None)


def unsupported(description: str) -> Unreadable:
    return Unreadable("unsupported_type", f"This is {description}. Save the notice as PDF or as plain text.")


def too_large() -> Finding:
    size = limits.DOCUMENT_BYTES // limits.MEGABYTE
    return error("limit_exceeded", f"The file is over the limit of {size} MB. Give each notice as a file of its own.")
