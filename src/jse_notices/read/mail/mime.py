"""Parses an e-mail in the Internet's format (MIME), and gets past the flaws that mail programs get past."""

import codecs
import email
import email.errors
import email.policy
from email.headerregistry import BaseHeader
from email.message import EmailMessage

import regex

from jse_notices.model.findings import Unreadable
from jse_notices.read import plain_text

# Set on a message that was converted from a damaged Outlook file.
DAMAGE_HEADER = "X-JSE-Notices-Damaged"
# The standard library's parsers raise all of these on malformed input.
PARSER_ERRORS = (ValueError, LookupError, AttributeError, TypeError, RecursionError, email.errors.MessageError)

_FIELD = rb"[!-9;-~]++:"
_HEADER_BLOCK = regex.compile(rb"(?:From [^\n]*+\n)?(?:%s[^\n]*+\n(?:[ \t][^\n]*+\n)*+)++" % _FIELD)
_ADDRESSED = regex.compile(rb"^(?:from|to|received):", regex.I | regex.M)
# A mail program writes these lines, and a person who saves a message as text does not.
_TRANSPORTED = regex.compile(rb"^(?:mime-version|content-type|message-id):", regex.I | regex.M)
_CONTAINER = regex.compile(rb"^content-type:\s*+(?:multipart/|application/(?:x-)?pkcs7)", regex.I | regex.M)
_UP_TO_LAST_MIME_LINE = regex.compile(
    rb"(?:From [^\n]*+\n)?%s(?:[^\r\n]*+\r?\n(?!\r?\n)){1,2000}(?=content-[\w-]++:|mime-version:)" % _FIELD, regex.I
)
_UNINDENTED_LINE = regex.compile(rb"\n(?=\S)(?!%s)" % _FIELD)
_BOUNDARY_LINE = regex.compile(rb"^--(\S[^\r\n]{0,200}?)[ \t]*+\r?\ncontent-", regex.I | regex.M)
# After one of these, a part of the message may be missing.
_LOSSES = (
    email.errors.CloseBoundaryNotFoundDefect,
    email.errors.StartBoundaryNotFoundDefect,
    email.errors.NoBoundaryInMultipartDefect,
    email.errors.InvalidBase64LengthDefect,
)

# Every kind of envelope opens with an identifier under 1.2.840.113549.1.7 or 1.2.840.113549.1.9.16.
_IDENTIFIERS = (bytes.fromhex("06092a864886f70d0107"), bytes.fromhex("060b2a864886f70d010910"))
_SEQUENCE = b"\x30"


def _lenient_header(name: str, value: str) -> BaseHeader:
    try:
        return email.policy.default.header_factory(name, value)  # type: ignore[no-any-return]
    except PARSER_ERRORS:
        return email.policy.default.header_factory("Comments", value.replace("=?", "= ?"))  # type: ignore[no-any-return]


_AS_RECEIVED = email.policy.default.clone(refold_source="none", header_factory=_lenient_header)


def is_mail(data: bytes, name: str) -> bool:
    match = _HEADER_BLOCK.match(_with_headers_mended(data))
    if match is None:
        return False
    signs = (_ADDRESSED.search(match[0]), _TRANSPORTED.search(match[0]), name.lower().endswith((".eml", ".msg")))
    return bool(_CONTAINER.search(match[0])) or sum(map(bool, signs)) >= 2


def is_mime_part(data: bytes) -> bool:
    match = _HEADER_BLOCK.match(data)
    return bool(match and _TRANSPORTED.search(match[0]))


def parse_mime(data: bytes) -> EmailMessage:
    return email.message_from_bytes(_with_headers_mended(data), policy=_AS_RECEIVED)


def _with_headers_mended(data: bytes) -> bytes:
    """Indent the rest of a header that was wrapped without it. The parser would take all below for the body."""
    data = data.removeprefix(codecs.BOM_UTF8).lstrip()
    headers = _UP_TO_LAST_MIME_LINE.match(data)
    return _UNINDENTED_LINE.sub(b"\n ", headers[0]) + data[headers.end() :] if headers else data


def damaged_mail() -> Unreadable:
    return Unreadable(
        "damaged_file",
        "The e-mail is damaged or cut short, so some of what it says may be lost. "
        "Read it in the mail program, or save it again from there.",
    )


def has_losses(part: EmailMessage) -> bool:
    """Tell whether some of the part may be missing. Some flaws show only once its content has been decoded."""
    return DAMAGE_HEADER in part or any(isinstance(defect, _LOSSES) for defect in part.defects)


def header_text(part: EmailMessage, label: str) -> str:
    """Read a header as free text, since a malformed address is no reason to refuse the message."""
    raw = " ".join(str(value) for name, value in part.raw_items() if name.lower() == label.lower())
    return single_line(str(_lenient_header("Subject", " ".join(raw.split()))))


def single_line(words: str) -> str:
    return " ".join(words.encode("utf-8", "replace").decode().split())


def subparts(part: EmailMessage) -> list[EmailMessage]:
    """Return the parts of a multipart, even where its header names the wrong boundary or none."""
    if part.is_multipart():
        return list(part.iter_parts())  # type: ignore[arg-type]
    content = content_of(part)
    if boundary := _BOUNDARY_LINE.search(content):
        header = b'Content-Type: multipart/mixed; boundary="%s"\n\n' % boundary[1]
        if (mended := parse_mime(header + content)).is_multipart():
            return [mended]
    return [parse_mime(b"Content-Type: text/plain\n\n" + content)]


def content_of(part: EmailMessage) -> bytes:
    content = part.get_payload(decode=True)
    if isinstance(content, bytes):
        return content
    # This is a forwarded message. Some programs encode it, which the standard forbids and the parser does not undo.
    forwarded = b"".join(inner.as_bytes() for inner in part.iter_parts())
    is_encoded = header_text(part, "Content-Transfer-Encoding").lower() == "base64" and not is_mail(forwarded, ".eml")
    return codecs.decode(forwarded, "base64") if is_encoded else forwarded


def text_of(part: EmailMessage) -> str:
    """Decode a part by the character set that it names, or else by what its bytes suggest."""
    data = content_of(part)
    charset = part.get_content_charset("ascii")
    try:
        # Windows programs say Latin-1 and write their own code page.
        text = data.decode("cp1252" if charset == "iso-8859-1" else charset)
    except (LookupError, ValueError):
        return plain_text.decode(data)
    # Zeros show UTF-16 under another name.
    return plain_text.decode(data) if "\0" in text.rstrip("\0") else text.encode("utf-8", "replace").decode()


def is_smime(data: bytes) -> bool:
    return data.startswith(_SEQUENCE) and any(identifier in data[:20] for identifier in _IDENTIFIERS)


def signed_content(data: bytes) -> bytes | None:
    """Return what was signed, or None for a signature that travels beside its message. Raises Unreadable."""
    from asn1crypto import cms

    try:
        envelope = cms.ContentInfo.load(data)
        if envelope["content_type"].native != "signed_data":
            raise encrypted_mail()
        content = envelope["content"]["encap_content_info"]["content"].native
    except (ValueError, TypeError, KeyError) as cause:
        raise damaged_mail() from cause
    return content if isinstance(content, bytes) else None


def encrypted_mail() -> Unreadable:
    return Unreadable(
        "unsupported_type",
        "The e-mail is encrypted, so it cannot be read. Open it in the mail program, and save the notice from there.",
    )
