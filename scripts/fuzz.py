"""Fuzzes the parser with text, or with e-mails and other files that carry notices.

Further arguments go to libFuzzer:

scripts/setup fuzz,test && .venv/bin/python scripts/fuzz.py text|carriers -max_total_time=600
"""

import random
import sys
import tempfile
import zipfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["jse_notices", "email", "html", "olefile"]):
    from jse_notices.model.options import Options
    from jse_notices.model.record import Record
    from jse_notices.pipeline import parse_document
    from jse_notices.read.inputs import Listing, documents_in_bytes

ROOT = Path(__file__).parent.parent
TEXTS = [path.read_bytes() for path in sorted(ROOT.glob("fixtures/*/*.txt"))]
MARKUP = b'<s> </s> <td> </tr> <table> <img> <pre> <style> <!-- <![ &#0; =?utf-8?b? =\n \n\n \\par \\u-1 { } ; "'
WORDS = sorted({word for text in [*TEXTS, MARKUP] for word in text.split(b" ")})


def sample_carriers() -> list[bytes]:
    sys.path.insert(0, str(ROOT / "tests"))
    from support.sample_mail import (
        as_word_html,
        carrying_pdf,
        eml,
        msg,
        native_rtf,
        picture,
        rtf_msg,
        signed,
        winmail,
        zipped,
    )
    from support.samples import dividend

    files = {"notice.txt": dividend(), "logo.png": picture(9, 9)}
    seeds = [carry(files) for carry in (eml, msg, carrying_pdf)]
    seeds += [carry(html_body=as_word_html(dividend())) for carry in (eml, msg)]
    seeds += [eml(body=dividend()), eml({"": eml(files), "a.zip": zipped(**files)}), rtf_msg(native_rtf(dividend()))]
    seeds += [winmail(files, rtf=native_rtf("FYI")), eml({"smime.p7m": signed(bytes(eml(files)))})]
    methods = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
    return [*map(bytes, seeds), *(zipped(method, **{"a.eml": bytes(eml(files))}) for method in methods)]


def parse(data: bytes) -> None:
    for document in documents_in_bytes(data, "fuzz", Listing()):
        parsed = parse_document(document, Options())
        assert parsed.records
        assert [record.source.part for record in parsed.records] == list(range(1, len(parsed.records) + 1))
        for record in parsed.records:
            check(record, parsed.text_of(record))


def check(record: Record, text: str) -> None:
    text.encode()  # An archive has to store it.
    assert all(finding.code != "parser_failed" for finding in record.findings), record.findings
    assert Record.model_validate_json(record.model_dump_json()) == record
    assert all(text[found.start : found.end] == found.quote for found in record.evidence.values())
    if record.status == "verified":
        assert record.events and all(event.adjustment.method for event in record.events)
        assert all(finding.severity == "warning" for finding in record.findings)


def mutate(data: bytes, max_size: int, seed: int) -> bytes:
    """Change bytes half the time and whole words otherwise, since byte changes seldom get past a pattern."""
    chance = random.Random(seed)
    if chance.random() < 0.5:
        return bytes(atheris.Mutate(data, max_size))
    words = data.split(b" ")
    for _ in range(chance.randint(1, 6)):
        at = chance.randrange(len(words) + 1)
        words[at : at + chance.randint(0, 3)] = chance.choices(WORDS, k=chance.randint(0, 3))
    return b" ".join(words)[:max_size]


def main() -> None:
    if sys.argv[1:2] not in (["text"], ["carriers"]):
        sys.exit(__doc__)
    seeds = TEXTS if sys.argv[1] == "text" else sample_carriers()
    corpus = tempfile.mkdtemp(prefix="jse-notices-fuzz-")
    for index, seed in enumerate(seeds):
        Path(corpus, str(index)).write_bytes(seed)
    settings = ["-timeout=30", f"-max_len={2 * max(map(len, seeds))}"]
    atheris.Setup([sys.argv[0], *settings, *sys.argv[2:], corpus], parse, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
