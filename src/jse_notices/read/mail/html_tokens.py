"""Cuts HTML into tags, text and comments, in time proportional to its length.

The standard library's parser is not used: it raises on Outlook's `<![ endif ]>`, takes quadratic time on unclosed
tags, and reads text meant for Outlook alone as a comment.
"""

import html
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

import regex

# Outlook shows what stands between `<!--[if mso]>` and `<![endif]-->`, and other programs do not.
CONDITIONAL = "!if"

_MARKUP = regex.compile(
    r"""<(?:
        (?P<shown_to_all>!--\s*+\[\s*+if[^\]<>]*+\]\s*+>\s*+(?:<!-*+\s*+-*+>|-->))
      | (?P<conditional>!--\s*+\[\s*+if[^\]<>]*+\]\s*+>)
      | (?P<end_conditional>(?:!--\s*+<)?!(?:--)?\[\s*+endif\s*+\]\s*+(?:--)?>)
      | (?P<comment>!--)(?!-?>)
      | (?P<slash>/?)(?P<name>[a-z][\w:.-]*+)(?=[\s/>])
            (?P<attributes>(?:[^>=]++|=\s*+(?:"[^"]*+"|'[^']*+')?)*+)(?:>|(?P<unclosed>\Z))
      | (?:![-\s]*+|!doctype[^<>]*+|!\[\s*+if[^<>]*+|\?(?:xml|import)[^<>]*+)>
    )""",
    regex.I | regex.X,
)
_ATTRIBUTE = regex.compile(r"""([^\s/=]++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|(\S*+)))?""")
_TAG = regex.compile(r"<[^<>]*+>")
# The content of each of these is no part of the page's text, and runs to its own ending.
_ENDINGS = {name: regex.compile(rf"</{name}\s*+>", regex.I) for name in ("style", "script", "title", "xml")}
_ENDINGS["comment"] = regex.compile(r"--!?>")


class Token(NamedTuple):
    """One piece of HTML. `value` is a tag's name in lower case, or else the text."""

    kind: Literal["start", "end", "text", "comment", "style"]
    value: str
    attributes: Mapping[str, str] = {}


def html_tokens(page: str) -> Iterator[Token]:
    """Yield the page's tokens in order. Markup that is never closed is given as text, so that no word is lost."""
    endings = dict(_ENDINGS)
    at = 0
    while (match := _MARKUP.search(page, at)) and match["unclosed"] is None:
        yield Token("text", html.unescape(page[at : match.start()]))
        at = match.end()
        name = "comment" if match["comment"] else (match["name"] or "").lower()
        if name in endings and not match["slash"] and not (match["name"] and name == "comment"):
            if ending := endings[name].search(page, at):
                yield from _enclosed(name, page[at : ending.start()])
                at = ending.end()
            else:
                del endings[name]  # Each later one would search to the end again.
        elif match["name"]:
            yield Token("end" if match["slash"] else "start", name, attributes_in(match["attributes"]))
        elif match["conditional"] or match["end_conditional"]:
            yield Token("start" if match["conditional"] else "end", CONDITIONAL)
    yield Token("text", html.unescape(page[at:]))


def _enclosed(name: str, content: str) -> Iterator[Token]:
    if name == "style":
        yield Token("style", content)
    elif name != "script":
        yield Token("comment", html.unescape(_TAG.sub(" ", content)))


def attributes_in(source: str) -> dict[str, str]:
    # Where an attribute is repeated, a browser takes the first.
    return {name.lower(): html.unescape("".join(value)) for name, *value in reversed(_ATTRIBUTE.findall(source))}
