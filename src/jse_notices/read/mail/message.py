"""Reads an e-mail in the Internet's format, as saved in an .eml file."""

import codecs
import email
import email.errors
import email.policy
import mimetypes
from collections.abc import Iterator
from email.message import EmailMessage
from typing import NamedTuple

import regex

from jse_notices.model.findings import Unreadable
from jse_notices.read import plain_text
from jse_notices.read.mail.html_text import Mark, Shown, read_html

_HEADER_BLOCK = regex.compile(rb"\s*+((?:From [^\n]*+\n)?(?:[\w-]++:[^\n]*+\n(?:[ \t][^\n]*+\n)*+)++)")
_ADDRESSED = regex.compile(rb"^(?:from|to|received):", regex.I | regex.M)
# Lines that a mail program writes, and a person who saves a message as text does not.
_TRANSPORTED = regex.compile(rb"^(?:mime-version|content-type|message-id):", regex.I | regex.M)
_MULTIPART = regex.compile(rb"^content-type:\s*multipart/", regex.I | regex.M)
# Exchange turns the text that follows an attachment into a file of this name.
_REST_OF_BODY = regex.compile(r"ATT[0-9]{5,7}\.(?:txt|htm)")
# After one of these, a part of the message may be missing.
_LOSSES = (
    email.errors.CloseBoundaryNotFoundDefect,
    email.errors.StartBoundaryNotFoundDefect,
    email.errors.NoBoundaryInMultipartDefect,
    email.errors.InvalidBase64LengthDefect,
)
_AS_RECEIVED = email.policy.default.clone(refold_source="none")


class AttachedFile(NamedTuple):
    """`height` is the one at which the message shows it, for a picture."""

    name: str
    data: bytes
    height: int | None = None


class Mail(NamedTuple):
    """`text` is the message as it would be printed: its From, To and Subject lines, and its body."""

    text: str
    marks: list[Mark]
    files: list[AttachedFile]


def is_mail(data: bytes, name: str) -> bool:
    match = _HEADER_BLOCK.match(data.removeprefix(codecs.BOM_UTF8))
    if match is None:
        return False
    signs = (_ADDRESSED.search(match[1]), _TRANSPORTED.search(match[1]), name.lower().endswith((".eml", ".msg")))
    return bool(_MULTIPART.search(match[1])) or sum(map(bool, signs)) >= 2


def read_mail(data: bytes) -> Mail:
    try:
        return _read(email.message_from_bytes(data.removeprefix(codecs.BOM_UTF8).lstrip(), policy=_AS_RECEIVED))
    # The parsers of headers and of HTML raise all of these on malformed input.
    except (ValueError, LookupError, AttributeError, TypeError, AssertionError, RecursionError) as cause:
        raise damaged_mail() from cause


def damaged_mail() -> Unreadable:
    return Unreadable("damaged_file", "The e-mail is damaged or cut short. Save it again from the mail program.")


def _read(message: EmailMessage) -> Mail:
    text = "".join(f"{label}: {_header(message, label)}\n" for label in ("From", "To", "Subject"))
    marks: list[Mark] = []
    heights: dict[str, int] = {}
    for body in _bodies(message):
        marks += [mark._replace(offset=len(text) + 1 + mark.offset) for mark in body.marks]
        heights |= body.heights
        text += f"\n{body.text}\n"
    files = [_attached(part, heights) for part in _leaves(message) if not _is_body(part)]
    if any(isinstance(defect, _LOSSES) for part in message.walk() for defect in part.defects):
        raise damaged_mail()
    return Mail(text, marks, files)


def _header(message: EmailMessage, label: str) -> str:
    # Read as free text, since a malformed address is no reason to refuse the message.
    raw = " ".join(str(value) for name, value in message.raw_items() if name.lower() == label.lower())
    return _tidied(str(_AS_RECEIVED.header_factory("Subject", " ".join(raw.split()))))


def _tidied(words: str) -> str:
    return " ".join(words.encode("utf-8", "replace").decode().split())


def _parts(part: EmailMessage) -> list[EmailMessage]:
    return list(part.iter_parts()) if part.get_content_maintype() == "multipart" else []  # type: ignore[arg-type]


def _leaves(part: EmailMessage) -> Iterator[EmailMessage]:
    if part.get_content_maintype() != "multipart":
        yield part
    for child in _parts(part):
        yield from _leaves(child)


def _is_body(part: EmailMessage) -> bool:
    name = part.get_filename()
    if name or part.is_attachment():
        return bool(_REST_OF_BODY.fullmatch(name or ""))
    return part.get_content_type() in ("text/plain", "text/html")


def _bodies(part: EmailMessage) -> list[Shown]:
    if _is_body(part):
        text = _decoded(part)
        is_html = part.get_content_subtype() == "html" or part.get_filename("").endswith(".htm")
        return [read_html(text) if is_html else Shown(text, [], {})]
    children = [_bodies(child) for child in _parts(part)]
    if part.get_content_type() == "multipart/alternative":
        # A mail program shows the last one. Only HTML tells what is struck out.
        children = [child for child in children if any(body.text.strip() or body.marks for body in child)][-1:]
    return [body for child in children for body in child]


def _decoded(part: EmailMessage) -> str:
    data = _content(part)
    charset = part.get_content_charset("ascii")
    try:
        # Windows programs say Latin-1 and write their own code page.
        text = data.decode("cp1252" if charset == "iso-8859-1" else charset)
        return text.encode("utf-8", "replace").decode()
    except (LookupError, ValueError):
        return plain_text.decode(data)


def _content(part: EmailMessage) -> bytes:
    content = part.get_payload(decode=True)
    if isinstance(content, bytes):
        return content
    # A forwarded message. Some programs encode it, which the standard forbids and the parser does not undo.
    forwarded = b"".join(inner.as_bytes() for inner in part.iter_parts())
    is_encoded = str(part.get("Content-Transfer-Encoding", "")).lower() == "base64" and not is_mail(forwarded, ".eml")
    return codecs.decode(forwarded, "base64") if is_encoded else forwarded


def _attached(part: EmailMessage, heights: dict[str, int]) -> AttachedFile:
    kind = part.get_content_type()
    name = _tidied(part.get_filename() or "")
    if kind == "message/rfc822" and not name.lower().endswith(".eml"):
        name = f"{name or 'forwarded'}.eml"
    # The built-in table, so that a name does not depend on the machine's own.
    name = name or f"attachment{mimetypes.MimeTypes().guess_extension(kind) or ''}"
    return AttachedFile(name, _content(part), heights.get(f"cid:{_header(part, 'Content-ID').strip('<>')}"))
