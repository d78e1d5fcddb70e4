"""Opens S/MIME's envelope round a signed message (RFC 5652). The signature itself is not checked."""

from jse_notices.model.findings import Unreadable
from jse_notices.read.mail.mime import damaged_mail

# Every kind of envelope opens with an identifier under 1.2.840.113549.1.7 or 1.2.840.113549.1.9.16.
_IDENTIFIERS = (bytes.fromhex("06092a864886f70d0107"), bytes.fromhex("060b2a864886f70d010910"))
_SEQUENCE = b"\x30"


def is_smime(data: bytes) -> bool:
    return data.startswith(_SEQUENCE) and any(identifier in data[:20] for identifier in _IDENTIFIERS)


def signed_content(data: bytes) -> bytes | None:
    """Return what was signed, or None for a signature that travels beside its message. Raises Unreadable."""
    from asn1crypto import cms

    try:
        envelope = cms.ContentInfo.load(data)
        if envelope["content_type"].native != "signed_data":
            raise encrypted_mail()
        content = envelope["content"]["encap_content_info"]["content"].native
    except (ValueError, TypeError, KeyError) as cause:
        raise damaged_mail() from cause
    return content if isinstance(content, bytes) else None


def encrypted_mail() -> Unreadable:
    return Unreadable(
        "unsupported_type",
        "The e-mail is encrypted, so it cannot be read. Open it in the mail program, and save the notice from there.",
    )
