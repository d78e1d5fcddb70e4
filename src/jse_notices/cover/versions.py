"""Finds what the other versions of a message say that its main version does not."""

from collections.abc import Sequence

import regex

from jse_notices.cover import forms
from jse_notices.cover.sentences import Sentence
from jse_notices.cover.unknown_sentences import unknown_among, unknown_sentences
from jse_notices.model.record import Record
from jse_notices.model.text import Span
from jse_notices.read.mail.body import Body, is_annotation

# A mail program that makes plain text from HTML adds these: a link's address, a list's numbers, a picture's caption.
_LINK = regex.compile(r"<(?:mailto|tel|https?|file):[^<>]*+>", regex.I)
_LIST_NUMBER = regex.compile(r"^[ \t]*+(?:\d{1,2}[.)]|[a-z][.)]|o)[ \t]{2,}|^[ \t]++(?:\d{1,2}|[a-z])\. ", regex.M)
_CAPTION = regex.compile(r"\[(?:image: )?([^\[\]]{1,300}+)\]")
_WORD = regex.compile(r"[\p{L}\p{N}]+")
# A shorter sentence, such as "Disregard it", may be a piece of a longer one that means something else.
_FEWEST_WORDS = 5
_MOST_COMPARED = 2000


def unknown_in_other_versions(body: Body, notices: Sequence[Record]) -> list[Sentence]:
    """Return the unknown sentences that only another version has. Their spans do not count in the main text."""
    found: list[Sentence] = []
    main = _words(body.text) if body.other_versions else ""
    captions = {_words(mark.words) for mark in body.marks if mark.kind == "annotation"}
    for version in body.other_versions:
        text, remarks = _without_captions(_LIST_NUMBER.sub("", _LINK.sub("", version)), main)
        sentences = unknown_sentences(text, notices) + unknown_among(remarks, notices)
        found += [s for s in sentences[:_MOST_COMPARED] if not _is_in(s.text, main) and _words(s.text) not in captions]
        found += sentences[_MOST_COMPARED:]
    return found


def _without_captions(text: str, main: str) -> tuple[str, list[Sentence]]:
    """Take out the words in square brackets that the main text lacks, and return them as annotations."""
    added = {words for words in _CAPTION.findall(text)[:_MOST_COMPARED] if _words(words) not in main}
    captions = [" ".join(words.split()) for words in sorted(added)]
    remarks = [Sentence(words, Span(0, 0), "annotation") for words in captions if is_annotation(words)]
    return _CAPTION.sub(lambda match: " " if match[1] in added else match[0], text), remarks


def _is_in(sentence: str, main: str) -> bool:
    words = _words(sentence)
    return words in main and (len(words.split()) >= _FEWEST_WORDS or not forms.WARNING_WORD.search(sentence))


def _words(text: str) -> str:
    """Return the text's words in lower case, with a space round each, and without addresses."""
    bare = forms.ADDRESS.sub(" ", _LINK.sub(" ", text))
    return f" {' '.join(_WORD.findall(bare.lower()))} "
