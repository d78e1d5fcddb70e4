"""Keeps the OCR engine, which takes hundreds of megabytes, out of all but a few worker processes."""

_granted = True


class OcrNeeded(BaseException):
    """No Exception, since it is no fault of the document: it has to pass the handlers that make findings."""


def withhold() -> None:
    global _granted
    _granted = False


def require() -> None:
    if not _granted:
        raise OcrNeeded
