"""Prepares the sentences, footers and pictures that a person may accept, so that they see what they accept."""

from base64 import b64decode, b64encode
from io import BytesIO
from typing import NamedTuple

import regex
from PIL import Image

from jse_notices.archive.models import Case, Wording
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.desk.pdf_pages import area_on, render_pages
from jse_notices.model.findings import Finding
from jse_notices.model.wordings import wording_id

_SLOT = regex.compile(r"\{([a-z_]+)\}")
_MARGIN_PIXELS = 6

split_at_slots = _SLOT.split


class WordingChoice(NamedTuple):
    """What one tick accepts: a sentence, a picture, or all the new lines of a footer or signature."""

    wordings: list[Wording]
    findings: list[Finding | None]
    """The finding that each wording raised in the record that is shown, if one is."""
    picture: str | None = None
    """A PNG in base 64. It is None for words, and for a picture that could not be drawn."""

    @property
    def ids(self) -> str:
        return " ".join(wording.id for wording in self.wordings)

    @property
    def is_picture(self) -> bool:
        return self.wordings[0].kind == "picture"

    @property
    def is_shown(self) -> bool:
        """Nobody may accept a picture that they cannot see."""
        return self.picture is not None or not self.is_picture

    @property
    def noun(self) -> str:
        return "picture" if self.is_picture else "footer or signature" if self.wordings[1:] else "sentence"


def wording_choices(
    archive: ReviewArchive, wordings: list[Wording], password: str | None, case: Case | None = None
) -> list[WordingChoice]:
    """Put the lines of each footer together, and draw each picture.

    Given a `case`, they come in the order of its notice, and each picture is drawn from that notice's page.
    """
    raised = {wording_id(f.wording): f for f in reversed(case.record.findings if case else []) if f.wording}
    order = [wording_id(f.wording) for f in (case.record.findings if case else []) if f.wording]
    wordings = sorted(wordings, key=lambda wording: order.index(wording.id) if wording.id in order else len(order))
    left, choices = {wording.id: wording for wording in wordings}, []
    for wording in wordings:
        if wording.kind == "picture":
            finding = raised.get(wording.id)
            place = (case.id, finding) if case and finding else archive.finding_of(wording.id)
            picture = _cropped(archive, *place, password) if place else None
            choices.append(WordingChoice([wording], [finding], picture))
        elif wording.id in left:
            ids = [id_ for id_, line in left.items() if id_ in (wording.id, *wording.group) and line.kind != "picture"]
            choices.append(WordingChoice([left.pop(id_) for id_ in ids], [raised.get(id_) for id_ in ids]))
    return choices


def _cropped(archive: ReviewArchive, record: str, finding: Finding, password: str | None) -> str | None:
    data = archive.source(record)
    rendering = render_pages(data, password, finding.page, 1) if data and finding.page else None
    if not rendering or not rendering.pages:
        return None
    page = rendering.pages[0]
    box = area_on(page, finding)
    if box is None:
        return None
    left, top = (max(side - _MARGIN_PIXELS, 0) for side in box[:2])
    right, bottom = min(box.right + _MARGIN_PIXELS, page.width), min(box.bottom + _MARGIN_PIXELS, page.height)
    if right <= left or bottom <= top:
        return None
    picture = BytesIO()
    Image.open(BytesIO(b64decode(page.jpeg))).crop((left, top, right, bottom)).save(picture, "PNG")
    return b64encode(picture.getvalue()).decode()
