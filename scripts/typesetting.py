"""Typesets the benchmark's notices as PDFs in two ways, since PDFium's cost for a file depends on its maker."""

import re
import subprocess
import tempfile
from collections.abc import Iterator
from io import BytesIO
from itertools import groupby
from pathlib import Path
from xml.sax.saxutils import escape

from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

CONTRACT_ROW = re.compile(r"(\d\d[A-Z]{3}\d\d .*?|Contract Code)\s(Single.*|Div.*|CFD|Inter.*|INTER.*|JSE Instr.*)")
HEAD = "Johannesburg Stock Exchange Tel: +27 11 520 7000 www.jse.co.za"
FOOT = "JSE Limited Reg No: 2005/022939/06 Member of the World Federation of Exchanges"
# The font is embedded, as a real notice's is. It has no tick boxes.
pdfmetrics.registerFont(ttfonts.TTFont("Vera", "Vera.ttf"))
TICKS = str.maketrans("☒☑✓✔", "XXXX", "☐")
# LibreOffice gets this many files at a time, to keep its command line short.
BATCH = 100


def by_reportlab(texts: list[str]) -> list[bytes]:
    return [_draw(text) for text in texts]


def by_libreoffice(texts: list[str]) -> list[bytes]:
    with tempfile.TemporaryDirectory() as scratch:
        pages = [Path(scratch, f"{index}.html") for index in range(len(texts))]
        for page, text in zip(pages, texts, strict=True):
            page.write_text(_as_html(text), encoding="utf-8")
        command = ["soffice", f"-env:UserInstallation={Path(scratch).as_uri()}/profile", "--headless"]
        command += ["--infilter=HTML (StarWriter)", "--convert-to", "pdf", "--outdir", scratch]
        for start in range(0, len(pages), BATCH):
            subprocess.run([*command, *pages[start : start + BATCH]], check=True, capture_output=True)
        return [page.with_suffix(".pdf").read_bytes() for page in pages]


def _blocks(text: str) -> Iterator[str | list[tuple[str, ...]]]:
    """Yields each paragraph, and each table as its rows."""
    for is_table, group in groupby(re.split(r"[\n\v]", text), lambda line: bool(CONTRACT_ROW.fullmatch(line))):
        lines = list(group)
        yield from [[CONTRACT_ROW.fullmatch(line).groups() for line in lines]] if is_table else lines


def _as_html(text: str) -> str:
    body = ""
    for block in _blocks(escape(text)):
        if isinstance(block, str):
            body += f"<p>{block}</p>"
        else:
            rows = "".join(f"<tr><td>{code}</td><td>{kind}</td></tr>" for code, kind in block)
            body += f'<table border="1" cellspacing="0" width="100%">{rows}</table>'
    return (
        '<meta charset="utf-8"><style>p, td { font: 11pt Calibri }</style>'
        f'<body><div title="header"><p>{HEAD}</p></div>{body}<div title="footer"><p>{FOOT}</p></div></body>'
    )


def _draw(text: str) -> bytes:
    style = ParagraphStyle("body", fontName="Vera", fontSize=9, leading=13, spaceAfter=6)
    ruled = [("GRID", (0, 0), (-1, -1), 0.5, "black"), ("FONT", (0, 0), (-1, -1), "Vera", 9)]
    story = [
        Paragraph(escape(block), style) if isinstance(block, str) else Table(block, 220, style=ruled)
        for block in _blocks(text.translate(TICKS))
    ]
    out = BytesIO()
    SimpleDocTemplate(out, invariant=True, leftMargin=40, rightMargin=40).build(story, _stationery, _stationery)
    return out.getvalue()


def _stationery(canvas, document) -> None:
    canvas.setFont("Vera", 8)
    canvas.drawString(46, 805, HEAD)
    canvas.drawString(46, 40, FOOT)
    canvas.drawString(46, 28, f"Page {document.page}")
