"""The program that a worker process runs.

It takes pickled documents on standard input and answers on standard output, until its input ends.
"""

import gc
import itertools
import os
import pickle
import signal
import sys

from jse_notices.batch.answer import Answer, answer_of
from jse_notices.model.options import Options
from jse_notices.model.text import Document
from jse_notices.pipeline import parse_document
from jse_notices.read.pdf import ocr_permit
from jse_notices.wording.matchers import skip_spacy_commands

_DOCUMENTS_PER_FULL_COLLECTION = 1000


def serve() -> None:
    # The parent decides when to stop. A worker that died of the same signal would leave a false crash on record.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    skip_spacy_commands()
    if "--ocr" in sys.argv:
        gc.enable()  # The images of a long scan are too large to keep until the document ends.
    else:
        ocr_permit.withhold()
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # A library's stray print must not garble an answer.
    answer = None  # The first one only says that the worker has started.
    for done in itertools.count():
        try:
            pickle.dump(answer, answers)
            answers.flush()
            document, options = pickle.load(sys.stdin.buffer)
        except (EOFError, OSError, pickle.UnpicklingError):
            os._exit(0)
        # A notice makes thousands of short-lived objects and few cycles, so garbage is collected only between
        # documents. Waiting for the next one spares a run over a single notice any collection.
        if done:
            gc.collect(0 if done % _DOCUMENTS_PER_FULL_COLLECTION else 2)
        answer = _answer(document, options)


def _answer(document: Document, options: Options) -> Answer | None:
    try:
        return answer_of(parse_document(document, options))
    except ocr_permit.OcrNeeded:
        return None
