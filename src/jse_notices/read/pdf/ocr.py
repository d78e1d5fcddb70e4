"""Reads a page as a picture, with the optional `ocr` extra."""

import math
import os
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import pypdfium2 as pdfium

from jse_notices.model.findings import Finding, Unreadable
from jse_notices.model.text import Span
from jse_notices.read.pdf import ocr_permit
from jse_notices.read.pdf.layout import group_lines
from jse_notices.read.pdf.scan_marks import Piece, marks_on

_DOTS_PER_INCH = 200
_LONGEST_SIDE = 3000
_SURE_CHARACTER = 0.9
_SURE_PAGE = 0.9
_MODELS = {
    "Det.model_path": "PP-OCRv6_det_small.onnx",
    "Rec.model_path": "PP-OCRv6_rec_small.onnx",
    "Cls.model_path": "ch_ppocr_mobile_v2.0_cls_mobile.onnx",
}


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
    return Scan(*_text_of(best.pieces), list(marks_on(best.page, best.pieces, number)))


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
