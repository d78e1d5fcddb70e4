"""A worker process: takes pickled documents on standard input and answers on standard output, until its input ends."""

import gc
import os
import pickle
import signal
import sys

from jse_notices.batch.answer import Answer, answer_of
from jse_notices.model.options import Options
from jse_notices.model.text import Document
from jse_notices.pipeline import parse_document
from jse_notices.read.pdf import ocr_permit


def serve() -> None:
    # Most objects here are the libraries' own and live for ever, so frequent collections only rescan them.
    gc.set_threshold(50_000, 20, 100)
    # The parent decides when to stop. A worker that died of the same signal would leave a false crash on record.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if "--ocr" not in sys.argv:
        ocr_permit.withhold()
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # A library's stray print must not garble an answer.
    answer = None  # The first one only says that the worker has started.
    while True:
        try:
            pickle.dump(answer, answers)
            answers.flush()
            answer = _answer(*pickle.load(sys.stdin.buffer))
        except (EOFError, OSError, pickle.UnpicklingError):
            os._exit(0)


def _answer(document: Document, options: Options) -> Answer | None:
    try:
        return answer_of(parse_document(document, options))
    except ocr_permit.OcrNeeded:
        return None


if __name__ == "__main__":
    serve()
