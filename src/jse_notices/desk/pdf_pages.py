"""Pictures of a PDF's pages, with the place of each letter on them."""

import pickle
import subprocess
import sys
import unicodedata
from functools import lru_cache
from typing import NamedTuple

MOST_PAGES = 10
_SECONDS = 20
_COMMAND = (sys.executable, "-P", "-m", "jse_notices.desk.pdf_painter")


class Box(NamedTuple):
    """In pixels, from the top left."""

    left: int
    top: int
    right: int
    bottom: int


class Painted(NamedTuple):
    number: int
    width: int
    height: int
    jpeg: str
    """In base 64."""
    letters: str
    boxes: list[Box]
    """One for each of the letters."""


class Painting(NamedTuple):
    pages: list[Painted]
    page_count: int


def letters_of(text: str) -> str:
    """Only letters and digits, which are the same however a reader spaces, wraps or punctuates them."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


@lru_cache(maxsize=4)
def paint(data: bytes, password: str | None, first_page: int) -> Painting | None:
    """None where the file cannot be drawn."""
    task = pickle.dumps((data, password, first_page))
    try:
        answer = subprocess.run(_COMMAND, input=task, capture_output=True, timeout=_SECONDS, check=True).stdout
        painting: Painting = pickle.loads(answer)
    except (subprocess.SubprocessError, OSError, pickle.UnpicklingError, EOFError):
        return None
    return painting
