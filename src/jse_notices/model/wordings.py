"""Accepted sentences: the one spelling by which they are compared, and their id."""

import hashlib

import regex

_TOKEN = regex.compile(r"\{[a-z_]+\}|\w+|[^\w\s]")

ADVICE = " Accept the sentence if it is harmless."


def wording_key(wording: str) -> str:
    """Letter case, spacing and a closing full stop make no other sentence."""
    return " ".join(_TOKEN.findall(wording.casefold().rstrip(" .")))


def wording_id(wording: str) -> str:
    """The same in every archive."""
    return hashlib.sha256(wording_key(wording).encode()).hexdigest()[:8]
