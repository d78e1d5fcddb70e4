"""A worker process: takes pickled documents on standard input and answers on standard output, until its input ends."""

import gc
import os
import pickle
import signal
import sys

from jse_notices.batch.answer import answer_of
from jse_notices.pipeline import parse_document


def serve() -> None:
    # Most objects here are the libraries' own and live for ever, so frequent collections only rescan them.
    gc.set_threshold(50_000, 20, 100)
    # The parent decides when to stop. A worker that died of the same signal would leave a false crash on record.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # A library's stray print must not garble an answer.
    while True:
        try:
            document, options = pickle.load(sys.stdin.buffer)
            pickle.dump(answer_of(parse_document(document, options)), answers)
            answers.flush()
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            os._exit(0)


if __name__ == "__main__":
    serve()
