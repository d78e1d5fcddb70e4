"""The text of an e-mail or an HTML file, with what its formatting says about that text."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

import regex

from jse_notices.model.text import Span

MarkKind = Literal["struck", "hidden", "picture", "annotation"]

# Office writes these itself: the edges of pasted text, and its own guess at what a picture shows.
_WRITTEN_BY_OFFICE = regex.compile(
    r"^(?:Start|End)Fragment$|Description automatically generated[\w ]{0,30}$|AI-generated content may be incorrect\.$"
)
_BARE_ADDRESS = regex.compile(r"(?:https?://|mailto:|cid:|www\.|[^\s@]++@)\S+")


class Mark(NamedTuple):
    """A stretch of the text that is struck out or may be hidden, or the place of a picture or an annotation.

    An annotation is wording outside the text, such as an HTML comment or a picture's caption. It is kept in `words`.
    """

    kind: MarkKind
    span: Span
    words: str = ""


class Body(NamedTuple):
    """Every word of a message, whether or not a mail program would show it."""

    text: str
    marks: Sequence[Mark] = ()
    other_versions: Sequence[str] = ()
    """The same message in other formats, such as the plain part that comes with an HTML one."""
    picture_sizes: Mapping[str, tuple[int, int]] = {}
    """The width and height in pixels at which each picture is shown, by its address. Zero means not given."""


def is_annotation(words: str) -> bool:
    """Tell whether a comment or a caption has words that a person wrote."""
    return any(map(str.isalpha, words)) and not (_BARE_ADDRESS.fullmatch(words) or _WRITTEN_BY_OFFICE.search(words))


def joined(bodies: Iterable[Body]) -> Body:
    """Put the bodies one below another, with a blank line between them."""
    texts: list[str] = []
    marks: list[Mark] = []
    versions: list[str] = []
    sizes: dict[str, tuple[int, int]] = {}
    offset = 0
    for body in bodies:
        marks += [mark._replace(span=Span(mark.span.start + offset, mark.span.end + offset)) for mark in body.marks]
        texts.append(f"{body.text}\n")
        versions += body.other_versions
        sizes |= body.picture_sizes
        offset += len(body.text) + 2
    return Body("\n".join(texts), marks, versions, sizes)


def main_version(versions: Sequence[Body]) -> Body:
    """Choose among the versions of one message, given plainest first, and keep the others' words with it.

    The richest version is the main one, since only it tells what is struck out. A stub such as "View this in your
    browser" is passed over.
    """
    lengths = [len(version.text.split()) for version in versions]
    enough = max(lengths, default=0) / 3
    main = next((versions[at] for at in reversed(range(len(versions))) if lengths[at] >= enough), Body(""))
    others = [version for version in versions if version is not main]
    # These marks matter wherever they stand, so they need no place in the main text.
    marks = [Mark(m.kind, Span(0, 0), m.words) for v in others for m in v.marks if m.kind in ("struck", "annotation")]
    return Body(
        main.text,
        [*main.marks, *marks],
        [*main.other_versions, *(text for other in others for text in (other.text, *other.other_versions))],
        {address: size for version in versions for address, size in version.picture_sizes.items()},
    )
