"""Reads one page: what is visible is read or reported, and what is not visible is not read."""

from contextlib import closing
from dataclasses import dataclass, field

import pypdfium2 as pdfium

from jse_notices.model.findings import Finding, FindingCode, error, warning
from jse_notices.model.text import Span
from jse_notices.read.pdf.layout import group_lines
from jse_notices.read.pdf.legibility import is_garbage
from jse_notices.read.pdf.page import graphics, marks, render_diff, tables
from jse_notices.read.pdf.page.annotations import Annotation, telling_annotations
from jse_notices.read.pdf.page.drawing import Drawing
from jse_notices.read.pdf.page.form_fields import Forms
from jse_notices.read.pdf.page.fractions import with_fractions_levelled
from jse_notices.read.pdf.page.geometry import Box, Run
from jse_notices.read.pdf.page.paths import Paths
from jse_notices.read.pdf.page.spelling import Speller
from jse_notices.read.pdf.page.text_runs import Lettering
from jse_notices.read.pdf.page.visibility import look_at, unlettered

# A scan may carry a stamp or a typed footer of about this much real text.
_STAMP_CHARACTERS = 300
_SCAN_SHARE_OF_PAGE = 0.3
_FIELD_SIZE = 10
_QUOTED_CHARACTERS = 120


@dataclass
class Page:
    """`is_ocr` covers our own OCR, and the text that someone else's hid behind a scan."""

    text: str = ""
    needs_ocr: bool = False
    is_ocr: bool = False
    doubts: list[Span] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def read_page(page: pdfium.PdfPage, number: int, stationery: graphics.Stationery, forms: Forms) -> Page:
    with closing(page.get_textpage()) as text_page:
        return _Reader(page, text_page, number).read(stationery, forms)


class _Reader:
    def __init__(self, page: pdfium.PdfPage, text_page: pdfium.PdfTextPage, number: int) -> None:
        self._number = number
        self._drawing = Drawing(page)
        self._lettering = Lettering(self._drawing, text_page)
        self._paths = Paths(self._drawing)
        self._findings: list[Finding] = []

    def read(self, stationery: graphics.Stationery, forms: Forms) -> Page:
        fields = self._annotations(forms)
        if self._is_mostly_picture() and self._has_ocr_layer():
            text = self._spell(self._lettering.runs)
            if len(text) > _STAMP_CHARACTERS and not is_garbage(text):
                self._report("ocr_doubt", "is a scan, and nothing shows that its hidden text is right or complete")
                return Page(text, is_ocr=True, doubts=[Span(0, len(text))], findings=self._findings)
            return Page(needs_ocr=True, findings=self._findings)
        runs = self._standing_text()
        text = self._spell([*runs, *fields, *graphics.drawn_tick_boxes(self._paths, runs)])
        if is_garbage(text):
            return Page(needs_ocr=True, findings=self._findings)
        if self._number == 1 and len(text) > _STAMP_CHARACTERS:
            stationery.first_page = text
        picture, shape = self._unexplained_artwork(runs, stationery)
        is_scan = picture and len(text) <= _STAMP_CHARACTERS and self._is_mostly_picture()
        if is_scan or ((picture or shape) and not text):
            return Page(needs_ocr=True, findings=self._findings)
        if picture:
            self._report("unread_picture", f"has a picture {self._where(picture)}, which was not read")
        if shape:
            self._report("page_mark", f"has a drawn mark {self._where(shape)}, such as a watermark or a stamp")
        return Page(text, findings=self._findings)

    def _is_mostly_picture(self) -> bool:
        paper = self._drawing.paper
        shown = (picture.cut_to(paper) for picture in self._paths.pictures)
        return sum(box.width * box.height for box in shown) > _SCAN_SHARE_OF_PAGE * paper.width * paper.height

    def _has_ocr_layer(self) -> bool:
        runs = self._lettering.runs
        sample = runs[:: len(runs) // 7 + 1]
        return 2 * sum(render_diff.shows(self._drawing, [run.order], run) for run in sample) < len(sample)

    def _annotations(self, forms: Forms) -> list[Run]:
        """Reports them, but for form fields, which it gives as text."""
        annotations = list(telling_annotations(self._drawing))
        for annotation in annotations:
            if not annotation.is_field:
                self._report_annotation(annotation)
        fields = []
        if any(annotation.is_field for annotation in annotations):
            for box, text in forms.fields(self._number, self._drawing.turn):
                if text is None:
                    self._report("page_mark", f"has a button or a signature {self._where(box)}")
                elif text:
                    baseline, order = box.level - 0.3 * _FIELD_SIZE, len(self._drawing.kinds)
                    edges = (box.left, box.bottom, box.right, box.top)
                    fields.append(Run(*edges, order, f"{text} ", 0, -1, baseline, _FIELD_SIZE))
        return fields

    def _report_annotation(self, annotation: Annotation) -> None:
        what, words = f"has {annotation.name} {self._where(annotation.box)}", annotation.comment
        if annotation.strikes:
            runs = (run for run in self._lettering.runs if run.overlaps(annotation.box))
            glyphs = (glyph for run in runs for glyph in self._lettering.glyphs(run))
            words = self._words([glyph for glyph in glyphs if glyph.overlaps(annotation.box, 1)])
        self._report("struck_text" if annotation.strikes else "page_mark", what, words)

    def _standing_text(self) -> list[Run]:
        drawing, lettering = self._drawing, self._lettering
        aslant = [run for run in lettering.aslant if render_diff.shows(drawing, [run.order], run)]
        if aslant:
            words = "".join(run.text.replace("\r\n", "" if len(run.text) < 4 else " ") for run in aslant)
            self._report("stray_text", "has text at an angle to the rest, which was left out", words)
        runs, hidden, obscured = look_at(drawing, lettering, self._paths)
        if hidden:
            message = (
                f"Page {self._number} has text that does not show, which was left out{_quoted(self._words(hidden))}."
            )
            self._findings.append(warning("hidden_text", message))
        if obscured:
            self._report(
                "hidden_text", "has text that is cut off, faint or tiny, and was left out", self._words(obscured)
            )
        if runs and (stamps := set(marks.stamped(drawing, runs))):
            words = self._words([run for run in runs if run in stamps])
            self._report("page_mark", "has a stamp or a watermark, which was left out", words)
            runs = [run for run in runs if run not in stamps]
        runs, struck = marks.without_struck(drawing, lettering, self._paths, runs)
        if struck:
            self._report("struck_text", "has struck-out text, which was left out", self._words(struck))
        return runs

    def _unexplained_artwork(self, runs: list[Run], stationery: graphics.Stationery) -> list[Box | None]:
        """The first such picture, and the first such drawing."""
        drawing, lettered = self._drawing, self._lettering.runs + self._lettering.aslant
        outlines = [ink for ink in unlettered(drawing, self._lettering) if not any(map(ink.overlaps, lettered))]
        kinds = (graphics.pictures(self._paths), graphics.drawings(drawing.paper, self._paths, outlines, runs))
        return [graphics.unexplained(drawing, figures, runs, self._number, stationery) for figures in kinds]

    def _spell(self, runs: list[Run]) -> str:
        speller = Speller(self._lettering, self._paths.upright)
        lines = group_lines(with_fractions_levelled(runs, self._paths, speller))
        text = "\n".join(tables.rows(lines, self._paths, self._lettering, speller))
        if speller.overtyped:
            self._report("struck_text", f"has text typed over other text {self._where(speller.overtyped[0])}")
        return _paired(text)

    def _words(self, runs: list[Run]) -> str:
        return " ".join(map(Speller(self._lettering, self._paths.upright).spell, group_lines(runs)))

    def _where(self, box: Box) -> str:
        share = (box.level - self._drawing.paper.bottom) / self._drawing.paper.height
        return "near the top" if share > 2 / 3 else "in the middle" if share > 1 / 3 else "near the foot"

    def _report(self, code: FindingCode, what: str, words: str = "") -> None:
        self._findings.append(error(code, f"Page {self._number} {what}{_quoted(words)}. Look at the page."))


def _quoted(words: str) -> str:
    words = _paired(" ".join(words.split()))
    return f": “{words[:_QUOTED_CHARACTERS]}{'…' * (len(words) > _QUOTED_CHARACTERS)}”" if words else ""


def _paired(text: str) -> str:
    """Join the surrogates in which PDFium gives a character beyond U+FFFF."""
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
