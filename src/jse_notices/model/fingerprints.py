"""The wording that stands for a picture or a drawing, so that a person can accept it as they accept a sentence."""

_OPENING = "Picture in a page's head or foot, fingerprint "
_DIGITS = 16


def picture_wording(fingerprint: str) -> str:
    """Returns the line that is listed, accepted and exported for a picture. Archives store it, so it never changes."""
    return _OPENING + fingerprint[:_DIGITS]


def is_picture(wording: str) -> bool:
    """Whether a finding's `wording` stands for a picture or a drawing, and not for a sentence."""
    return wording.startswith(_OPENING)
