"""Words come in the order that a person reads them."""

from io import BytesIO

import pytest
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table
from support.pdf_reading import TEXT, assert_same_notice, read
from support.sample_pdfs import typeset
from support.samples import ROOT, changed, parse

from jse_notices.read.pdf.legibility import is_garbage
from jse_notices.read.pdf.page import annotations
from jse_notices.read.source import read_source

WORD_PDFS = sorted((ROOT.parent / "shared/cases/word-pdfs").glob("*.pdf"))
GRID = [("GRID", (0, 0), (-1, -1), 0.5, "black")]


def drawn(*cells, lines=()):
    out = BytesIO()
    canvas = Canvas(out)
    for x, y, text in cells:
        canvas.drawCentredString(-x, y, text) if x < 0 else canvas.drawString(x, y, text)
    canvas.lines(lines)
    canvas.save()
    return read_source(out.getvalue(), None).text


def tabled(rows, style):
    out, cell = BytesIO(), ParagraphStyle("cell")
    SimpleDocTemplate(out).build([Table([[Paragraph(text, cell) for text in row] for row in rows], 95, style=style)])
    return read_source(out.getvalue(), None).text


@pytest.mark.parametrize("rules", [GRID, []])
@pytest.mark.parametrize("align", ["TOP", "MIDDLE", "BOTTOM"])
def test_cells_that_wrap_are_read_one_by_one(rules, align):
    rows = [("20MAR25 KRC CSH CFD SABOR", "International Dividend Neutral Future"), ("20MAR25 KRC CSH DN", "CFD")]
    text = tabled(rows, [*rules, ("VALIGN", (0, 0), (-1, -1), align)])
    assert text.split() == " ".join(map(" ".join, rows)).split()
    assert not rules or text == "\n".join(map("\t".join, rows))


def test_rows_with_no_rule_between_them_stay_rows():
    rows = [("Last day<br/>Ex-date", "15 October<br/>16 October"), ("20MAR25 A<br/>19JUN25 A", "One<br/>Two")]
    assert tabled(rows, GRID) == "Last day\t15 October\nEx-date\t16 October\n20MAR25 A\tOne\n19JUN25 A\tTwo"


def test_a_centred_label_leads_the_lines_of_its_cell():
    assert tabled(
        [("Relates to:", "Equity<br/>X Bonds<br/>Other")], [*GRID, ("VALIGN", (0, 0), (-1, -1), "MIDDLE")]
    ) == ("Relates to:\tEquity\nX Bonds\nOther")


def test_a_stacked_fraction_is_a_division():
    stack = [(-150, 709, "126.60"), (-150, 692, "126.60 - 0.66")]
    assert drawn((50, 700, "Factor ="), *stack, (200, 700, "= 1.005"), lines=[(112, 704, 188, 704)]) == (
        "Factor = 126.60 / (126.60 - 0.66) = 1.005"
    )
    assert drawn(*stack, lines=[(112, 704, 188, 704)]) == "126.60 / (126.60 - 0.66)"


def test_an_underline_or_a_total_is_no_fraction():
    assert "/" not in drawn((-150, 706, "Sponsor"), (-150, 692, "Capitals"), lines=[(128, 704, 172, 704)])
    sums = [(50, 709, "Fees"), (-150, 709, "120.00"), (50, 692, "Total"), (-150, 692, "480.00")]
    assert "/" not in drawn(*sums, lines=[(130, 704, 170, 704)])


def spaced(points):
    return lambda canvas, x, y, text: canvas.drawString(x, y, text, charSpace=points * (len(text) < 19))


def letter_by_letter(canvas, x, y, text):
    for letter in text:
        if letter != " ":
            canvas.drawString(x, y, letter)
        x += canvas.stringWidth(letter) + 2.5 * (len(text) < 19)


def doubled_in_one_go(canvas, x, y, text):
    back = [f"<{ord(letter):x}>" for letter in text], [canvas.stringWidth(letter) * 100 - 30 for letter in text]
    shown = " ".join(f"{code} {width} {code} 30" for code, width in zip(*back, strict=True))
    canvas.addLiteral(f"BT {x} {y} Td [{shown}] TJ ET")


def drawn_boxes(canvas, x, y, text):
    if text.startswith(("Equity", "X Equity", "Commodity", "Interest")):
        canvas.rect(x, y - 1, 9, 9)
        if text.startswith("X "):
            canvas.lines([(x, y - 1, x + 9, y + 8), (x, y + 8, x + 9, y - 1)])
        x, text = x + 14, text.removeprefix("X ")
    canvas.drawString(x, y, text)


@pytest.mark.parametrize("draw", [spaced(1), spaced(2), spaced(-0.5), letter_by_letter, doubled_in_one_go, drawn_boxes])
def test_awkward_lettering(draw):
    assert_same_notice(read(typeset(TEXT, draw=draw)))


@pytest.mark.parametrize(
    ("plain", "printed"),
    [
        ("Spot price = 130.40 - 3.80", "𝑆𝑝𝑜𝑡 𝑝𝑟𝑖𝑐𝑒 \uf03d 𝟏𝟑𝟎.𝟒𝟎 \uf02d 3.80"),
        ("New strike =", "𝑁𝑁𝑒𝑒𝑤𝑤 𝑠𝑠𝑡𝑡𝑟𝑟𝑖𝑖𝑘𝑘𝑒𝑒 ="),
        ("128.00 * ", "128.00 \uf0b4 "),
        ("Options factor", "OpƟons factor"),
        ("Options factor", "Op琀椀ons factor"),
        ("official", "o昀케cial"),
    ],
)
def test_characters_that_settle_their_own_meaning(plain, printed):
    record = parse(changed(TEXT, plain, printed))
    assert (record.status, record.events[0].worked_example.new_strike) == (
        "verified",
        parse(TEXT).events[0].worked_example.new_strike,
    )


@pytest.mark.parametrize(
    "text",
    [
        "Les actionnaires sont informés que l'assemblée générale se tiendra au siège social, où seront présentés "
        "les comptes annuels ainsi qu'une proposition de dividende exceptionnel, payable dès la clôture.",
        "Die Hauptversammlung beschließt über die Verwendung des Bilanzgewinns, die Entlastung des Vorstands und "
        "eine Sonderdividende, die am dritten Geschäftstag nach der Beschlussfassung fällig wird.",
        "Mzansi Khanyisa Holdings\nVukuzakhe McKenzie (Pty) Ltd\nPhumelela Mphahlele & Buthelezi Inc\n"
        "Qhubeka Nkwazi Properties\nUmgungundlovu Mkhuze Mining\nZwelakhe Dlamini-Khumalo Group",
        "Thabo Nkosi t.nkosi@example.com +27 (0)11 555 0101\nAnnelie du Plessis adp@example.com +27 (0)21 555 0102\n"
        * 9,
    ],
)
def test_sound_text_is_no_garbage(text):
    assert not is_garbage(text)


@pytest.mark.parametrize("shift", range(1, 26))
def test_a_shifted_alphabet_is_garbage(shift):
    assert is_garbage("".join(chr((ord(c) - 97 + shift) % 26 + 97) if c.isalpha() else c for c in TEXT.lower()))


def test_glyph_numbers_are_garbage():
    codes = {letter: chr(33 + index) for index, letter in enumerate(dict.fromkeys(TEXT)) if not letter.isspace()}
    assert is_garbage(TEXT.translate(str.maketrans(codes)))


@pytest.mark.skipif(not WORD_PDFS, reason="needs the real announcements beside the checkout")
def test_real_word_pages_are_read_with_nothing_to_report(monkeypatch):
    monkeypatch.delattr(annotations.FormFields, "on_page")
    sources = {path.stem: read_source(path.read_bytes(), None) for path in WORD_PDFS}
    findings = {name: [(f.code, f.severity) for f in source.findings] for name, source in sources.items()}
    # In these three a sponsor's logo is pasted over its name.
    covered = {name: [("hidden_text", "warning")] for name in ("S479293", "S479353", "S480033")}
    assert {name: found for name, found in findings.items() if found} == covered
    assert not any(source.ocr for source in sources.values())
