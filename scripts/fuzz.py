"""Coverage-guided fuzzing of the text parser, seeded with the fixtures. Arguments go to libFuzzer.

scripts/setup fuzz && .venv/bin/python scripts/fuzz.py -max_total_time=600
"""

import random
import shutil
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["jse_notices"]):
    from jse_notices.model.options import Options
    from jse_notices.model.record import Record, Source
    from jse_notices.model.text import SourceText
    from jse_notices.pipeline import parse_source

SEEDS = sorted((Path(__file__).parent.parent / "fixtures").glob("*/*.txt"))
WORDS = sorted({word for seed in SEEDS for word in seed.read_bytes().split()})


def parse(data: bytes) -> None:
    """Goes below `parse_document`, which would turn an exception into a finding."""
    text = data.decode("utf-8", "replace")
    for record in parse_source(SourceText(text), Source(path="fuzz"), Options()):
        assert Record.model_validate_json(record.model_dump_json()) == record
        assert all(text[found.start : found.end] == found.quote for found in record.evidence.values())
        if record.status == "verified":
            assert record.events and all(event.adjustment.method for event in record.events)
            assert all(finding.severity == "warning" for finding in record.findings)


def mutate(data: bytes, max_size: int, seed: int) -> bytes:
    """Half the time by whole words: byte changes alone seldom get past a pattern."""
    chance = random.Random(seed)
    if chance.random() < 0.5:
        return bytes(atheris.Mutate(data, max_size))
    words = data.split(b" ")
    for _ in range(chance.randint(1, 6)):
        at = chance.randrange(len(words) + 1)
        words[at : at + chance.randint(0, 3)] = chance.choices(WORDS, k=chance.randint(0, 3))
    return b" ".join(words)[:max_size]


def main() -> None:
    corpus = tempfile.mkdtemp(prefix="jse-notices-fuzz-")
    for seed in SEEDS:
        shutil.copy(seed, corpus)
    atheris.Setup([sys.argv[0], "-timeout=10", "-max_len=8000", *sys.argv[1:], corpus], parse, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
