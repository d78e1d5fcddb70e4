"""Keeps the OCR engine, which takes hundreds of megabytes, out of all but a few worker processes."""

_granted = True


class OcrNeeded(BaseException):
    """Raised in a worker that may not run OCR, so that the pool hands the document to one that may.

    It is no Exception, because it has to pass the handlers that turn a fault of the document into a finding.
    """


def withhold() -> None:
    """Forbids OCR in this process."""
    global _granted
    _granted = False


def require() -> None:
    """Raises OcrNeeded if OCR is forbidden in this process."""
    if not _granted:
        raise OcrNeeded
