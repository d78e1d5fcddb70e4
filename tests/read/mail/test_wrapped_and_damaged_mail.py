"""Mail that is packed in winmail.dat, signed, encrypted or damaged."""

import base64
import struct

import compressed_rtf
import pytest
from support.sample_mail import COVER, eml, msg, native_rtf, only, read, signed, stored_message, winmail
from support.samples import changed, codes, dividend, notice

from jse_notices import parse_bytes

NOTICE = {"a.txt": dividend()}
ATTACHED = {"__attach_version1.0_#00000000": {"3707001E": b"a.txt", "37010102": dividend().encode()}}
ENVELOPED = bytes.fromhex("300d06092a864886f70d010703a000")


def smime(envelope):
    head = b"From: a@example.com\nContent-Type: application/pkcs7-mime; name=smime.p7m\n"
    return head + b"Content-Transfer-Encoding: base64\n\n" + base64.encodebytes(envelope)


WRAPPERS = {
    "winmail": lambda note: eml({"winmail.dat": winmail(NOTICE, note)}),
    "winmail with rtf": lambda note: eml({"ATT00001": winmail(NOTICE, rtf=native_rtf(note))}),
    "winmail beside the notice": lambda note: eml({**NOTICE, "winmail.dat": winmail(body=note)}),
    "winmail below the note": lambda note: eml({"winmail.dat": winmail(NOTICE, COVER)}, note),
    "winmail alone": lambda note: winmail(NOTICE, note),
    "signed": lambda note: smime(signed(bytes(eml(NOTICE, note)))),
    "signed in outlook": lambda note: msg({"smime.p7m": signed(bytes(eml(NOTICE, note)))}, ""),
    "clear-signed in outlook": lambda note: msg({"smime.p7m": bytes(eml(NOTICE, note))}, ""),
}


@pytest.mark.parametrize("wrapper", WRAPPERS)
def test_a_wrapped_message_is_read_whole(wrapper):
    assert read(WRAPPERS[wrapper](COVER)) == [("/a.txt", "verified")]
    assert read(WRAPPERS[wrapper]("This one is off.")) == [("/a.txt", "needs_review")]


def test_a_message_forwarded_inside_winmail():
    assert read(winmail({"Notice": winmail(NOTICE)})) == [("/Notice.msg/a.txt", "verified")]


def test_a_signature_beside_its_message_is_skipped():
    assert read(eml({**NOTICE, "smime.p7s": signed(None)})) == [("/a.txt", "verified")]


@pytest.mark.parametrize(
    "message",
    [smime(ENVELOPED), msg({"smime.p7m": ENVELOPED}), eml(body="-----BEGIN PGP MESSAGE-----\n\nhQEM")],
    ids=["eml", "msg", "pgp"],
)
def test_encrypted_mail_is_said_to_be_so(message):
    record = only(message)
    assert (record.status, "encrypted" in record.findings[0].message) == ("unreadable", True)


def mixed(files=NOTICE):
    message = eml(files)
    message.set_boundary("part")
    return bytes(message)


def wrong_checksum():
    rtf = compressed_rtf.compress(b"{\\rtf1 FYI}")
    return rtf[:12] + bytes(4) + rtf[16:]


def with_stream_entry(data, tag, first_sector, size):
    """The .msg file with other figures in the directory entry of one stream."""
    changed_data = bytearray(data)
    struct.pack_into(
        "<II", changed_data, data.index(f"__substg1.0_{tag}".encode("utf-16-le")) + 116, first_sector, size
    )
    return bytes(changed_data)


LOSSES = {
    "no closing boundary": changed(mixed(), b"--part--", b""),
    "wrong boundary": changed(mixed(), b'boundary="part"', b'boundary="other"'),
    "no boundary": changed(mixed(), b'; boundary="part"', b""),
    "rtf checksum": stored_message(**ATTACHED, **{"10090102": wrong_checksum()}),
    "lost stream": with_stream_entry(stored_message(**ATTACHED, **{"1000001E": b"FYI"}), "1000001E", 9999, 3),
    "short winmail": eml({**NOTICE, "winmail.dat": winmail(body="This one is off.")[:-9]}),
    "winmail checksum": eml({"winmail.dat": changed(winmail(NOTICE, "FYI"), b"FYI", b"FYA")}),
    "damaged signature": eml({**NOTICE, "smime.p7m": signed(b"This one is off.")[:-9]}),
}


@pytest.mark.parametrize("flaw", LOSSES)
def test_a_flaw_that_may_have_lost_words_holds_the_intact_attachment(flaw):
    record = only(LOSSES[flaw])
    assert (record.status, codes(record), len(record.events)) == ("needs_review", {"damaged_file"}, 1)


HARMLESS_FLAWS = {
    "empty stream": with_stream_entry(stored_message(**ATTACHED, **{"0E04001F": b""}), "0E04001F", 0, 0),
    "unindented header": changed(mixed(), b"JSE Market Notice", b"JSE Market\nNotice"),
    "unknown charset": changed(mixed(), b'charset="utf-8"', b'charset="x-unknown"'),
    "malformed parameter": changed(mixed(), b'filename="a.txt"', b'filename="a.txt"; size*'),
    "malformed address": changed(mixed(), b"<ops@example.com>", b"<ops@, :;"),
    "preamble": changed(mixed(), b'"part"\n\n', b'"part"\n\nThis is a multi-part message in MIME format.\n'),
}


@pytest.mark.parametrize("flaw", HARMLESS_FLAWS)
def test_a_flaw_that_loses_nothing_needs_no_person(flaw):
    assert read(HARMLESS_FLAWS[flaw]) == [("/a.txt", "verified")]


def test_a_mail_that_was_cut_short_after_an_ordinary_notice_still_needs_a_person():
    data = changed(mixed({"a.txt": notice("SATURDAY TESTING", "Testing starts soon.")}), b"--part--", b"")
    assert read(data) == [("/a.txt", "no_event"), ("", "unreadable")]


@pytest.mark.parametrize(
    "whole", [mixed(), msg(NOTICE), winmail(NOTICE), smime(signed(mixed()))], ids=["eml", "msg", "winmail", "signed"]
)
def test_no_cut_gives_a_verified_record_or_a_failure(whole):
    for end in range(200, len(whole.rstrip(b"\0\xff")) - 600, len(whole) // 12):
        records = parse_bytes(whole[:end], name="in.eml")
        assert all(record.status != "verified" and "parser_failed" not in codes(record) for record in records), end
