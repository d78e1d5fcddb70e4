"""Invented e-mails and PDFs that carry files, for the tests and the fuzzer."""

import html
import zipfile
from email.message import EmailMessage
from io import BytesIO

import compressed_rtf
import msgforge
from msgforge import _builder
from PIL import Image
from pypdf import PdfWriter
from reportlab.pdfgen.canvas import Canvas

from jse_notices import parse_bytes

SUBJECT = "JSE Market Notice 905/2024"
COVER = "Dear Client\n\nPlease see the attached notice.\n\nKind regards\nSample Sender\n"


def eml(files=(), body=COVER, subject=SUBJECT, html_body=None):
    """`files` maps a name to its content. An EmailMessage is attached as a forwarded message."""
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


def native_rtf(text):
    return b"{\\rtf1{\\fonttbl{\\f0 Arial;}}" + text.replace("\n", "\\par ").replace("\t", "\\cell ").encode() + b"}"


def as_word_html(text):
    """As Word writes it: lines with tabs become a table, and each cell holds a paragraph."""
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
