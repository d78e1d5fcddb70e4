"""Gets pictures of a PDF's pages, with the place of each letter on them."""

import pickle
import subprocess
import sys
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_MOST_PAGES = 10
_SECONDS = 20
_COMMAND = (sys.executable, "-P", "-m", "jse_notices.desk.pdf_renderer")


class Box(NamedTuple):
    """A rectangle on a drawn page, in pixels from the top left."""

    left: int
    top: int
    right: int
    bottom: int


class PageImage(NamedTuple):
    """A drawn page, with its letters in the order in which the PDF gives them."""

    number: int
    width: int
    height: int
    jpeg: str
    """The picture, in base 64."""
    letters: str
    boxes: list[Box]
    """The place of each of the letters."""


class Rendering(NamedTuple):
    """The pages that were drawn, and how many the whole file has."""

    pages: list[PageImage]
    page_count: int


def letters_of(text: str) -> str:
    """Keep only letters and digits, which are the same however a reader spaces, wraps or punctuates them."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def render_pages(data: bytes, password: str | None, first: int, count: int = _MOST_PAGES) -> Rendering | None:
    """Draw up to `count` pages from page `first`. Return None where the file cannot be drawn."""
    try:
        return _render_in_subprocess(data, password, first, count)
    except (subprocess.SubprocessError, OSError, pickle.UnpicklingError, EOFError):
        return None


# The cache keeps no exception, so a page that timed out on a busy machine is tried again at the next request.
@lru_cache(maxsize=16)
def _render_in_subprocess(data: bytes, password: str | None, first: int, count: int) -> Rendering:
    task = pickle.dumps((data, password, first, count))
    answer = subprocess.run(_COMMAND, input=task, capture_output=True, timeout=_SECONDS, check=True).stdout
    rendering: Rendering = pickle.loads(answer)
    return rendering
