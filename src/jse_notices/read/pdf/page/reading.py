"""Reads one page. What is visible is read or reported, and what is not visible is not read."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from jse_notices.model.findings import Finding, FindingCode, error, warning
from jse_notices.model.text import Span
from jse_notices.model.wordings import picture_wording
from jse_notices.read.pdf.layout import group_lines
from jse_notices.read.pdf.legibility import is_garbage
from jse_notices.read.pdf.page import graphics, marks, render_diff, tables
from jse_notices.read.pdf.page.annotations import Annotation, FormFields, visible_annotations
from jse_notices.read.pdf.page.geometry import Box, Run, bounding_box
from jse_notices.read.pdf.page.line_text import LineJoiner, with_inline_fractions
from jse_notices.read.pdf.page.objects import LoadedPage, PageObjects
from jse_notices.read.pdf.page.paths import Paths
from jse_notices.read.pdf.page.stationery import Mark, MarkFinder, Stationery, is_logo_sized
from jse_notices.read.pdf.page.text_runs import TextRuns
from jse_notices.read.pdf.page.visibility import split_by_visibility, text_without_characters

# A scan may carry a stamp or a typed footer of about this much real text.
_STAMP_CHARACTERS = 300
_SCAN_SHARE_OF_PAGE = 0.3
_FIELD_SIZE = 10
_QUOTED_CHARACTERS = 120


@dataclass
class Page:
    """What was read on one page. `is_ocr` covers our own OCR, and text that another tool's OCR hid behind a scan."""

    text: str = ""
    needs_ocr: bool = False
    is_ocr: bool = False
    doubts: list[Span] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def read_page(page: LoadedPage, number: int, stationery: Stationery, form_fields: FormFields) -> Page:
    """Reads a page's own text, or says that the page needs OCR. `number` counts from 1."""
    return _PageReader(page, number).read(stationery, form_fields)


class _PageReader:
    """Runs the steps on one page, and gathers their findings."""

    def __init__(self, page: LoadedPage, number: int) -> None:
        self._number = number
        self._objects = PageObjects(page)
        self._text_runs = TextRuns(self._objects)
        self._paths = Paths(self._objects)
        self._findings: list[Finding] = []

    def read(self, stationery: Stationery, form_fields: FormFields) -> Page:
        fields = self._read_annotations(form_fields)
        if self._is_mostly_picture() and self._has_ocr_layer():
            text = self._text_of(self._text_runs.runs)
            if len(text) > _STAMP_CHARACTERS and not is_garbage(text):
                self._report("ocr_doubt", "is a scan, and nothing shows that its hidden text is right or complete")
                return Page(text, is_ocr=True, doubts=[Span(0, len(text))], findings=self._findings)
            return Page(needs_ocr=True, findings=self._findings)
        runs = self._readable_runs()
        text = self._text_of([*runs, *fields, *graphics.drawn_tick_boxes(self._paths, runs)])
        if is_garbage(text):
            return Page(needs_ocr=True, findings=self._findings)
        stationery.note_text(self._number, text)
        found = self._marks(runs, stationery)
        if found and self._may_be_scan(found, text, stationery):
            return Page(needs_ocr=True, findings=self._findings)
        # In the body, the first picture and the first drawing stand for all.
        first_of_kind = {mark.figure.is_picture: mark for mark in reversed(found) if not mark.fingerprint}
        for mark in [*first_of_kind.values(), *(mark for mark in found if mark.fingerprint)]:
            self._report_mark(mark)
        return Page(text, findings=self._findings)

    def _may_be_scan(self, found: list[Mark], text: str, stationery: Stationery) -> bool:
        """Whether the marks may be the page's text, as a picture or as outlines. A logo after the last text is not."""
        if text:
            has_picture = any(mark.figure.is_picture for mark in found)
            return has_picture and len(text) <= _STAMP_CHARACTERS and self._is_mostly_picture()
        in_body = [mark.figure.box for mark in found if not mark.fingerprint]
        return not stationery.has_text or bool(
            in_body and not is_logo_sized(bounding_box(in_body), self._objects.paper)
        )

    def _is_mostly_picture(self) -> bool:
        paper = self._objects.paper
        shown = (picture.intersection(paper) for picture in self._paths.pictures)
        return sum(box.width * box.height for box in shown) > _SCAN_SHARE_OF_PAGE * paper.width * paper.height

    def _has_ocr_layer(self) -> bool:
        runs = self._text_runs.runs
        sample = runs[:: len(runs) // 7 + 1]
        return 2 * sum(render_diff.shows(self._objects, [run.order], run) for run in sample) < len(sample)

    def _read_annotations(self, form_fields: FormFields) -> list[Run]:
        """Reports the page's annotations, except for its form fields, whose text it returns."""
        annotations = list(visible_annotations(self._objects))
        for annotation in annotations:
            if not annotation.is_field:
                self._report_annotation(annotation)
        fields = []
        if any(annotation.is_field for annotation in annotations):
            for box, text in form_fields.on_page(self._number, self._objects.rotation):
                if text is None:
                    self._report("page_mark", f"has a button or a signature {self._where(box)}", [box])
                elif text:
                    baseline, order = box.level - 0.3 * _FIELD_SIZE, len(self._objects.kinds)
                    edges = (box.left, box.bottom, box.right, box.top)
                    fields.append(Run(*edges, order, f"{text} ", 0, -1, baseline, _FIELD_SIZE))
        return fields

    def _report_annotation(self, annotation: Annotation) -> None:
        what, words = f"has {annotation.name} {self._where(annotation.box)}", annotation.comment
        if annotation.strikes:
            runs = (run for run in self._text_runs.runs if run.overlaps(annotation.box))
            glyphs = (glyph for run in runs for glyph in self._text_runs.glyphs(run))
            words = self._words([glyph for glyph in glyphs if glyph.overlaps(annotation.box, 1)])
        self._report("struck_text" if annotation.strikes else "page_mark", what, [annotation.box], words)

    def _readable_runs(self) -> list[Run]:
        """Returns the text that is level, visible, no stamp and not struck out, and reports the rest."""
        objects, text_runs = self._objects, self._text_runs
        if slanted := [run for run in text_runs.slanted if render_diff.shows(objects, [run.order], run)]:
            words = "".join(run.text.replace("\r\n", "" if len(run.text) < 4 else " ") for run in slanted)
            self._report("stray_text", "has text at an angle to the rest, which was left out", slanted, words)
        runs, hidden, obscured = split_by_visibility(objects, text_runs, self._paths)
        if hidden:
            what = f"has text that does not show, which was left out{_quoted(self._words(hidden))}"
            self._findings.append(warning("hidden_text", f"Page {self._number} {what}."))
        if obscured:
            what = "has text that is cut off, faint or tiny, and was left out"
            self._report("hidden_text", what, obscured, self._words(obscured))
        if runs and (stamps := set(marks.stamped(objects, runs))):
            stamp, runs = [run for run in runs if run in stamps], [run for run in runs if run not in stamps]
            self._report("page_mark", "has a stamp or a watermark, which was left out", stamp, self._words(stamp))
        runs, struck = marks.without_struck(objects, text_runs, self._paths, runs)
        if struck:
            self._report("struck_text", "has struck-out text, which was left out", struck, self._words(struck))
        return runs

    def _marks(self, runs: list[Run], stationery: Stationery) -> list[Mark]:
        objects, text = self._objects, self._text_runs.runs + self._text_runs.slanted
        outlines = [
            box for box in text_without_characters(objects, self._text_runs) if not any(map(box.overlaps, text))
        ]
        figures = graphics.figures_on(objects.paper, self._paths, outlines, runs)
        return MarkFinder(objects, self._paths, runs, stationery).marks(figures) if figures else []

    def _report_mark(self, mark: Mark) -> None:
        box = mark.figure.box
        if mark.figure.is_picture:
            self._report("unread_picture", f"has a picture {self._where(box)}, which was not read", [box])
        else:
            self._report("page_mark", f"has a drawn mark {self._where(box)}, such as a watermark or a stamp", [box])
        if mark.fingerprint:
            self._findings[-1].wording = picture_wording(mark.fingerprint)
            self._findings[-1].message += " Accept it if it is only a logo or a letterhead."

    def _text_of(self, runs: list[Run]) -> str:
        joiner = LineJoiner(self._text_runs, self._paths.vertical)
        lines = group_lines(with_inline_fractions(runs, self._paths, joiner))
        text = "\n".join(tables.rows(lines, self._paths, self._text_runs, joiner))
        if overtyped := joiner.overtyped:
            self._report("struck_text", f"has text typed over other text {self._where(overtyped[0])}", overtyped)
        return _join_surrogates(text)

    def _words(self, runs: list[Run]) -> str:
        return " ".join(map(LineJoiner(self._text_runs, self._paths.vertical).text_of, group_lines(runs)))

    def _where(self, box: Box) -> str:
        share = (box.level - self._objects.paper.bottom) / self._objects.paper.height
        return "near the top" if share > 2 / 3 else "in the middle" if share > 1 / 3 else "near the foot"

    def _report(self, code: FindingCode, what: str, boxes: Sequence[Box] = (), words: str = "") -> None:
        finding = error(code, f"Page {self._number} {what}{_quoted(words)}. Look at the page.")
        finding.area = self._objects.displayed_area(bounding_box(boxes)) if boxes else None
        self._findings.append(finding)


def _quoted(words: str) -> str:
    words = _join_surrogates(" ".join(words.split()))
    return f": “{words[:_QUOTED_CHARACTERS]}{'…' * (len(words) > _QUOTED_CHARACTERS)}”" if words else ""


def _join_surrogates(text: str) -> str:
    """Joins the two halves in which PDFium gives a character beyond U+FFFF."""
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
