"""Reads an e-mail of any format into its text, its attachments, and whatever kept a part from being read."""

import mimetypes
from email.message import EmailMessage
from typing import NamedTuple

import regex

from jse_notices.model import limits
from jse_notices.model.findings import Finding, Unreadable
from jse_notices.model.text import Span
from jse_notices.read.containers.unpack_budget import UnpackBudget
from jse_notices.read.mail import mime
from jse_notices.read.mail.body import Body, Mark, is_annotation, joined, main_version
from jse_notices.read.mail.html_text import read_html
from jse_notices.read.mail.mime import encrypted_mail, is_smime, signed_content
from jse_notices.read.mail.outlook import as_internet_mail, is_outlook, is_tnef, read_outlook, read_tnef
from jse_notices.read.mail.rtf import html_of_rtf

_BODY_TYPES = ("text/plain", "text/html", "text/rtf", "text/enriched")
# Exchange turns the text that follows an attachment into a file of this name.
_REST_OF_BODY = regex.compile(r"ATT[0-9]{5,7}\.(?:txt|htm)")
# Mail programs put a line such as "This is a multi-part message in MIME format." before the first part.
_MIME_PREAMBLE = regex.compile(
    r"This (?:is an?|message is) [^.]{0,40}(?:MIME|multi-?part|signed)[^.]{0,60}\.?"
    r"(?:[^.]{0,200}\b(?:MIME|reader)[^.]{0,200}\.?){0,2}",
    regex.I,
)
# These open a message that is encrypted with PGP, or with Microsoft's rights management.
_ENCRYPTED = regex.compile(rb"\s*+-----BEGIN PGP MESSAGE-----|\x76\xe8\x04\x60\xc4\x11\xe3\x86")


class AttachedFile(NamedTuple):
    """A file in an e-mail or a PDF. A picture has the size at which the message shows it, with zero for not given."""

    name: str
    data: bytes
    shown_size: tuple[int, int] = (0, 0)


class Mail(NamedTuple):
    """An e-mail. Its body's text is the message as it would be printed, below its From, To and Subject lines."""

    body: Body
    files: list[AttachedFile]
    problems: list[Finding]
    """Why a part could not be read, such as damage or encryption."""


def read_mail(data: bytes, name: str, budget: UnpackBudget, depth: int) -> Mail | None:
    """Return None for a file that is no e-mail. Raises Unreadable for one of which nothing can be read."""
    try:
        if is_outlook(data, name):
            data = as_internet_mail(read_outlook(data, budget, depth))
        elif is_tnef(data):
            data = as_internet_mail(read_tnef(data))
        elif not mime.is_mail(data, name):
            return None
        message = mime.parse_mime(data)
        reader = _PartReader()
        body = joined([_header_lines(message), reader.message_body(message, 0)])
    except mime.PARSER_ERRORS as cause:
        raise mime.damaged_mail() from cause
    files = [file._replace(shown_size=body.picture_sizes.get(address, (0, 0))) for file, address in reader.files]
    return Mail(body, files, list(reader.problems.values()))


def _header_lines(message: EmailMessage) -> Body:
    lines = "\n".join(f"{label}: {mime.header_text(message, label)}" for label in ("From", "To", "Subject"))
    # Outlook shows a sender's flag text in a bar above the message.
    flag = mime.header_text(message, "X-Message-Flag")
    return Body(lines)._replace(marks=[Mark("annotation", Span(0, 0), flag)] if flag else [])


class _PartReader:
    """Walks a message's parts for its body, and collects its files and problems on the way."""

    def __init__(self) -> None:
        self.files: list[tuple[AttachedFile, str]] = []
        """Each file with the address by which the HTML shows it."""
        self.problems: dict[str, Finding] = {}

    def message_body(self, message: EmailMessage, depth: int) -> Body:
        """Read a message. One that is wrapped in it, as in winmail.dat, is a richer version of the same message."""
        wrapped: list[EmailMessage] = []
        versions = [self._body(message, wrapped)]
        if wrapped and depth >= limits.ZIP_DEPTH:
            raise Unreadable("limit_exceeded", "The e-mail is wrapped too many times. Save the notice from it.")
        for inner in wrapped:
            body = self.message_body(inner, depth + 1)
            versions.append(body._replace(other_versions=[*body.other_versions, _header_lines(inner).text]))
        return main_version(versions)

    def _body(self, part: EmailMessage, wrapped: list[EmailMessage]) -> Body:
        body = Body("")
        try:
            if part.get_content_maintype() == "multipart":
                body = self._multipart(part, wrapped)
            elif _ENCRYPTED.match(mime.content_of(part)):
                raise encrypted_mail()
            elif _is_body(part):
                body = _text_part(part)
            elif part.get_content_type() != "application/pgp-encrypted":
                self._attachment(part, wrapped)
        except Unreadable as cause:
            self._note(cause)
        except mime.PARSER_ERRORS:
            self._note(mime.damaged_mail())
        if mime.has_losses(part):
            self._note(mime.damaged_mail())
        return body

    def _multipart(self, part: EmailMessage, wrapped: list[EmailMessage]) -> Body:
        bodies = [self._body(child, wrapped) for child in mime.subparts(part)]
        bodies = [body for body in bodies if body.text.strip() or body.marks or body.other_versions]
        body = main_version(bodies) if part.get_content_subtype() == "alternative" else joined(bodies)
        # Mail programs do not show what stands before the first part or after the last.
        outside = [mime.single_line(words) for words in (part.preamble, part.epilogue) if words]
        outside = [words for words in outside if is_annotation(words) and not _MIME_PREAMBLE.fullmatch(words)]
        return body._replace(marks=[*body.marks, *(Mark("annotation", Span(0, 0), words) for words in outside)])

    def _attachment(self, part: EmailMessage, wrapped: list[EmailMessage]) -> None:
        name, content = _file_name(part), mime.content_of(part)
        is_signed = is_smime(content)
        if is_signed:
            content = signed_content(content) or content
        if is_tnef(content):
            wrapped.append(mime.parse_mime(as_internet_mail(read_tnef(content))))
        # Outlook keeps the whole of a signed message in a file named smime.p7m.
        elif (is_signed or name.lower().endswith(".p7m")) and mime.is_mime_part(content):
            wrapped.append(mime.parse_mime(content))
        else:
            address = f"cid:{mime.header_text(part, 'Content-ID').strip('<>')}"
            self.files.append((AttachedFile(name, content), address))

    def _note(self, problem: Unreadable) -> None:
        self.problems[problem.finding.code] = problem.finding


def _is_body(part: EmailMessage) -> bool:
    name = part.get_filename()
    if name or part.get_content_disposition() == "attachment":
        return bool(_REST_OF_BODY.fullmatch(name or ""))
    # A part with no type, or a malformed one, counts as plain text.
    return part.get_content_type() in _BODY_TYPES and not mime.content_of(part).startswith(b"%PDF-")


def _text_part(part: EmailMessage) -> Body:
    if part.get_content_subtype() == "rtf":
        return read_html(html_of_rtf(mime.content_of(part)))
    text = mime.text_of(part)
    is_html = part.get_content_subtype() == "html" or part.get_filename("").endswith(".htm")
    return read_html(text) if is_html else Body(text)


def _file_name(part: EmailMessage) -> str:
    kind = part.get_content_type()
    name = mime.single_line(part.get_filename() or "")
    if kind == "message/rfc822" and not name.lower().endswith(".eml"):
        name = f"{name or 'forwarded'}.eml"
    # A fresh table is the built-in one, so that a name does not depend on the machine's own.
    return name or f"attachment{mimetypes.MimeTypes().guess_extension(kind) or ''}"
