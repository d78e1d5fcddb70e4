"""Reads a page as a picture with the optional `ocr` extra, and finds the ink that OCR does not report."""

import math
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import pypdfium2 as pdfium

from jse_notices.model.findings import Finding, Unreadable, error
from jse_notices.model.text import Span
from jse_notices.read.pdf import ocr_permit
from jse_notices.read.pdf.layout import group_lines

# These are in pixels, on a page that is about 2,000 high.
_SHORTEST_RULE, _SMALLEST_MARK = 81, 48
_INK_CONTRAST = 28
_DARK = 140
_STRIKE_BAND = (0.38, 0.62)
_SHORTEST_STRIKE = 1.5
# The margins are left out, because logos, punched holes and the scanner's shadow are there.
_BODY_ROWS, _BODY_COLUMNS = (0.15, 0.88), (0.08, 0.92)
# Text that is far larger than the rest is a stamp, unless it is the logo or the title.
_TALLEST_LINE = 1.8
_TITLE = re.compile(r"\W*(?:js.?|(?:jse )?market notice)?\W*", re.I)

_DOTS_PER_INCH = 200
_LONGEST_SIDE = 3000
_SURE_CHARACTER = 0.9
_SURE_PAGE = 0.9
_MODELS = {
    "Det.model_path": "PP-OCRv6_det_small.onnx",
    "Rec.model_path": "PP-OCRv6_rec_small.onnx",
    "Cls.model_path": "ch_ppocr_mobile_v2.0_cls_mobile.onnx",
}


@dataclass
class Piece:
    """A line of text that OCR found. `doubts` are the indexes of the characters that the engine is unsure of."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    doubts: tuple[int, ...]
    corners: list[list[float]]
    picture: Any


def _marks_on(page: Any, pieces: list[Piece], number: int) -> Iterator[Finding]:
    """Yields a finding for struck-out text on a scanned page, and one for a stamp or any other unread ink."""
    if struck := next((piece.text for piece in pieces if _is_struck(piece.picture)), None):
        yield error("struck_text", f"Page {number} has struck-out text, at “{struck}”. Look at the page.")
    tallest = _TALLEST_LINE * median([piece.size for piece in pieces] or [0])
    is_stamped = any(piece.size > tallest and not _TITLE.fullmatch(piece.text) for piece in pieces)
    if is_stamped or _has_unread_ink(page, pieces):
        yield error(
            "page_mark", f"Page {number} has a mark that is no line of text, such as a stamp. Look at the page."
        )


def _is_struck(line: Any) -> bool:
    """Whether a picture of a line of text has an unbroken stroke along its middle, longer than any letter."""
    import cv2
    import numpy

    height = len(line)
    band = line[round(_STRIKE_BAND[0] * height) : round(_STRIKE_BAND[1] * height) + 1].min(axis=2) < _DARK
    # Two rows are taken at a time, since a scanned line is never quite level.
    rows = (band[:-1] | band[1:]).astype("uint8")
    stroke = numpy.ones((1, round(_SHORTEST_STRIKE * height)), "uint8")
    return bool(rows.size and cv2.erode(rows, stroke, borderValue=0).any())


def _has_unread_ink(page: Any, pieces: list[Piece]) -> bool:
    """Whether the body of the page holds more than rules, shading, specks and the text that was read."""
    import cv2
    import numpy

    grey = cv2.medianBlur(page.min(axis=2), 3)
    ink = (grey < numpy.median(grey[::8, ::8]) - _INK_CONTRAST).astype("uint8")
    thickened, brush = cv2.dilate(ink, numpy.ones((3, 3), "uint8")), numpy.ones((7, 7), "uint8")
    for shape in ((1, _SHORTEST_RULE), (_SHORTEST_RULE, 1)):
        rules = cv2.morphologyEx(thickened, cv2.MORPH_OPEN, numpy.ones(shape, "uint8"))
        ink[cv2.dilate(rules, brush) > 0] = 0
    for piece in pieces:
        cv2.fillConvexPoly(ink, numpy.array(piece.corners, "int32"), 0)
    top, bottom = (round(share * ink.shape[0]) for share in _BODY_ROWS)
    left, right = (round(share * ink.shape[1]) for share in _BODY_COLUMNS)
    body = cv2.dilate(ink[top : bottom + 1, left : right + 1], brush)
    _, _, blots, _ = cv2.connectedComponentsWithStats(body)
    return bool((blots[1:, [cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT]].min(axis=1) > _SMALLEST_MARK).any())


class _Reading(NamedTuple):
    """One attempt at a page, in one rotation. `page` is the image that the engine saw."""

    confidence: float
    pieces: list[Piece]
    page: Any


class Scan(NamedTuple):
    """What OCR read on a page. `doubts` are the characters of `text` that the engine is unsure of."""

    text: str
    doubts: list[Span]
    findings: list[Finding]


def is_installed() -> bool:
    try:
        return all(find_spec(name) for name in ("rapidocr", "onnxruntime"))
    except (ImportError, ValueError):
        return False


def unavailable(page_numbers: list[int]) -> Unreadable:
    """Returns the error for pages that need OCR when it is not installed."""
    return Unreadable(
        "ocr_unavailable",
        f"There is no usable text on page {', '.join(map(str, page_numbers))}, and OCR is not installed. "
        "Install it with: pip install 'jse-notices[ocr]'",
    )


def recognise(page: pdfium.PdfPage, number: int) -> Scan:
    """Reads a page, and tries the other rotations if it reads badly."""
    try:
        engine = _engine()
    except ImportError as cause:
        raise unavailable([number]) from cause
    scale = min(_DOTS_PER_INCH / 72, _LONGEST_SIDE / max(page.get_size()))
    readings = []
    for rotation in (0, 90, 270, 180):
        readings.append(_read(engine, page.render(scale=scale, rotation=rotation).to_numpy()))
        if readings[-1].confidence > _SURE_PAGE or not readings[-1].pieces:
            break
    best = max(readings, key=lambda reading: reading.confidence)
    return Scan(*_text_of(best.pieces), list(_marks_on(best.page, best.pieces, number)))


@cache
def _engine() -> Any:
    ocr_permit.require()
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
    import cv2
    import onnxruntime
    import rapidocr

    onnxruntime.disable_telemetry_events()
    # Given no path, rapidocr downloads any model whose checksum it dislikes.
    folder = Path(rapidocr.__file__).parent / "models"
    settings: dict[str, Any] = {key: str(folder / name) for key, name in _MODELS.items()}
    settings |= {"Global.log_level": "critical", "Global.use_cls": False, "Global.return_word_box": True}
    # A batch is padded to its longest line, which on one thread only costs time and memory.
    settings["Rec.rec_batch_num"] = 1
    # Each library would take every core, in every worker.
    cv2.setNumThreads(1)
    settings |= {f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")}
    return rapidocr.RapidOCR(params=settings)


def _read(engine: Any, image: Any) -> _Reading:
    # The separate steps give a confidence for each character. The all-in-one call pairs them with the wrong words.
    image, resizing = engine.preprocess_img(image)
    detected, _, recognised, crops = engine.run_ocr_steps(image, resizing)
    if detected.boxes is None or not recognised.txts:
        return _Reading(0, [], image)
    boxes = [box.tolist() for box in detected.boxes]
    widest = sorted(boxes, key=lambda box: box[0][0] - box[1][0])[:9]
    skew = median(math.atan2(box[1][1] - box[0][1], box[1][0] - box[0][0]) for box in widest)
    pieces = []
    for box, crop, text, detail in zip(boxes, crops, recognised.txts, recognised.word_results, strict=True):
        scores = detail.confs or [0] * len(text)
        doubts = (
            at for at, (c, score) in enumerate(zip(text, scores, strict=False)) if score < _SURE_CHARACTER and c != " "
        )
        level = sum(x * math.sin(skew) - y * math.cos(skew) for x, y in box) / 4
        pieces.append(Piece(text, box[0][0], box[1][0], level, math.dist(box[0], box[3]), tuple(doubts), box, crop))
    # The engine turns a tall box on its side, so a sideways page reads well but in the wrong order.
    sideways = sum(piece.size > piece.right - piece.left for piece in pieces) > len(pieces) / 2
    confidence = 0 if sideways else sum(recognised.scores) / len(pieces)
    return _Reading(confidence, [piece for piece in pieces if piece.text.strip()], image)


def _text_of(pieces: list[Piece]) -> tuple[str, list[Span]]:
    """Returns the text of the pieces in reading order, and the spans of its doubtful characters."""
    text = ""
    doubts: list[Span] = []
    for line in group_lines(pieces):
        for index, piece in enumerate(line):
            if index:
                text += "\t" if piece.left - line[index - 1].right > piece.size else " "
            doubts += [Span(len(text) + at, len(text) + at + 1) for at in piece.doubts]
            text += piece.text
        text += "\n"
    return text.rstrip("\n"), doubts
