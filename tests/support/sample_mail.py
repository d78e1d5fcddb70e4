"""Invented e-mails and PDFs that carry files, for the tests and the fuzzer."""

import html
import struct
import zipfile
from email.message import EmailMessage
from io import BytesIO

import compressed_rtf
import msgforge
from asn1crypto import cms
from msgforge import _builder
from PIL import Image
from pypdf import PdfWriter
from reportlab.pdfgen.canvas import Canvas

from jse_notices import Options, parse_bytes
from support.samples import dividend

SUBJECT = "JSE Market Notice 905/2024"
COVER = "Dear Client\n\nPlease see the attached notice.\n\nKind regards\nSample Sender\n"
SMALL_PRINT = """\
This message and any attachments are confidential and may be legally privileged. If you are not the intended
recipient, please disregard it and notify the sender. Delete it from your system. Sample Bank accepts no liability for
any virus that it may carry.
"""


def eml(files=(), body=COVER, subject=SUBJECT, html_body=None):
    """An .eml message. `files` maps a name to its content. An EmailMessage is attached as a forwarded message."""
    message = EmailMessage()
    message["From"], message["To"] = "Sample Sender <sender@example.com>", "Sarah Baker <ops@example.com>"
    message["Subject"] = subject
    message.set_content(body)
    if html_body:
        message.add_alternative(html_body, subtype="html")
    for name, content in dict(files).items():
        if isinstance(content, EmailMessage):
            message.add_attachment(content)
        else:
            data = content.encode() if isinstance(content, str) else content
            message.add_attachment(data, "application", "octet-stream", filename=name)
    return message


def msg(files=(), body=COVER, subject=SUBJECT, html_body=""):
    message = msgforge.Message(subject, html_body, body, ["ops@example.com"], sender=("s@example.com", "Sample Sender"))
    for name, content in dict(files).items():
        message.attach_bytes(name, content.encode() if isinstance(content, str) else content)
    return message.as_bytes()


def stored_message(**streams):
    """A .msg file with just these streams, by their tags. A dict is a storage."""
    writer = _builder._OleWriter()

    def fill(storage, entries):
        writer.add_stream(storage, "__properties_version1.0", bytes(32))
        for tag, content in entries.items():
            name = tag if tag.startswith("__") else f"__substg1.0_{tag}"
            if isinstance(content, dict):
                fill(writer.add_storage(storage, name), content)
            else:
                writer.add_stream(storage, name, content)

    fill(writer.root, streams)
    return writer.build()


def rtf_msg(rtf):
    return stored_message(**{"10090102": compressed_rtf.compress(rtf, compressed=False)})


def native_rtf(text, settings="", encoding="cp1252"):
    """RTF as Outlook writes it. Colour 1 is white and colour 2 is navy, font 1 is Cyrillic and font 2 is Symbol."""
    fonts = r"{\fonttbl{\f0\fcharset0 Arial;}{\f1\fcharset204 Arial Cyr;}{\f2\fcharset2 Symbol;}}"
    colours = r"{\colortbl;\red255\green255\blue255;\red0\green0\blue128;}"
    words = text.replace("\n", "\\par ").replace("\t", "\\cell ").encode(encoding)
    escaped = "".join(chr(byte) if byte < 0x80 else f"\\'{byte:02x}" for byte in words)
    return f"{{\\rtf1{settings}{fonts}{colours}{escaped}}}".encode()


def winmail(files=(), body="", rtf=None):
    """A winmail.dat file. A file whose content is another such file becomes a forwarded message."""

    def attribute(level, tag, content):
        return struct.pack("<BII", level, tag, len(content)) + content + struct.pack("<H", sum(content) & 0xFFFF)

    def properties(tag, content):
        """A list with a named property, which readers must step over, before the one that is given."""
        named = struct.pack("<HH", 3, 0x8000) + bytes(16) + struct.pack("<III", 0, 0x8510, 1)
        return (
            struct.pack("<I", 2)
            + named
            + struct.pack("<III", tag, 1, len(content))
            + content
            + bytes(-len(content) % 4)
        )

    data = b"x\x9f>\x22\1\0" + attribute(1, 0x2800C, body.encode() + b"\0")
    if rtf:
        data += attribute(1, 0x69003, properties(0x10090102, compressed_rtf.compress(rtf, compressed=False)))
    for name, content in dict(files).items():
        content = content.encode() if isinstance(content, str) else content
        data += attribute(2, 0x69002, bytes(14)) + attribute(2, 0x18010, name.encode() + b"\0")
        is_message = content.startswith(data[:4])
        data += (
            attribute(2, 0x69005, properties(0x3701000D, bytes(16) + content))
            if is_message
            else attribute(2, 0x6800F, content)
        )
    return data


def signed(content):
    """An S/MIME envelope round the content. It has no signer, since signatures are not checked."""
    inside = {"content_type": "data", "content": content}
    data = {"version": "v1", "digest_algorithms": [], "encap_content_info": inside, "signer_infos": []}
    return cms.ContentInfo({"content_type": "signed_data", "content": data}).dump()


def as_word_html(text):
    """HTML as Word writes it: lines with tabs become a table, and each cell holds a paragraph."""
    parts = []
    for line in html.escape(text).split("\n"):
        cells = [f"<p class=MsoNormal><span>{cell or '&nbsp;'}</span><o:p></o:p></p>\n" for cell in line.split("\t")]
        row = "".join(f"<td>\n{cell}</td>" for cell in cells)
        parts.append(f"<table><tr>{row}</tr></table>" if len(cells) > 1 else cells[0])
    body = "".join(parts).replace("</table><table>", "")
    return (
        f"<html><head><style><!-- .gone {{text-decoration: line-through}} --></style></head><body>{body}</body></html>"
    )


def carrying_pdf(files, text=""):
    page = BytesIO()
    canvas = Canvas(page, invariant=True)
    lines = canvas.beginText(50, 780)
    lines.textLines(text)
    canvas.drawText(lines)
    canvas.showPage()
    canvas.save()
    writer, out = PdfWriter(clone_from=page), BytesIO()
    for name, content in files.items():
        writer.add_attachment(name, content.encode() if isinstance(content, str) else content)
    writer.write(out)
    return out.getvalue()


def picture(width, height):
    out = BytesIO()
    Image.new("L", (width, height)).save(out, "PNG")
    return out.getvalue()


def zipped(method=zipfile.ZIP_DEFLATED, /, **members):
    out = BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def read(carrier):
    """Each record's path inside the carrier, and its status."""
    return [(r.source.path.removeprefix("in"), r.status) for r in parse_bytes(bytes(carrier), name="in")]


def only(carrier):
    (record,) = parse_bytes(bytes(carrier), name="in")
    return record


def record_under_note(body="", subject="FW: Market Notice 905/2024", attached=None, **settings):
    """The record of a sound notice that is attached to a message with this body."""
    (record,) = parse_bytes(bytes(eml({"a.txt": attached or dividend()}, body, subject)), options=Options(**settings))
    return record
