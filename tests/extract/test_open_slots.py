"""A name needs no list of its words, and no instruction can hide in it."""

import pytest
from support.samples import CLOSING, changed, dividend, parse

SOUND = parse(dividend()).events


def closing(text):
    return parse(changed(dividend(), CLOSING, f"{text}\n"))


def designation(text):
    return parse(changed(dividend(), "\tDerivatives Operations", f"\t{text}"))


def funding_rate(word):
    return parse(changed(dividend(), "CFD SABOR", f"CFD {word}"))


@pytest.mark.parametrize(
    "text",
    [
        "Please contact the clearing desk.",
        "Should you have any queries, please contact the Onboarding team on 011 520 0000.",
        "For any queries, please contact your relationship manager or the futures and options desk.",
        "Please contact the Client Connectivity\nHelpdesk at help@example.com.",
        "Queries can be directed to Mark Brown on 011 520 0000 or Thabo O'Neill-Smith at lerato@example.com.",
        "Please contact Lerato Mokoena, Head of Prime Brokerage, on 011 520 0000.",
        "Please contact JSE Investor Services on 011 520 0000.",
        f"{CLOSING}\nKind regards\nLerato van Wyk\nSenior Quantitative Analyst\nJSE Clear",
        f"{CLOSING}\nYours sincerely,\n\nJohn Smith\nDirector: Issuer Regulation",
        f"{CLOSING}\nRegards\nSample Signatory",
        f"{CLOSING}\nJSE Clear (Pty) Ltd Reg No: 1987/002294/07 Member of CCP12 – The Global Association of Central "
        "Counterparties",
        f"{CLOSING}\nJSE Nominee Placements (Pty) Ltd Registration number 2020/000000/07",
        f"{CLOSING}\nCopyright © 2024 JSE Limited. All rights reserved.\nClassification: Public",
        f"{CLOSING}\nDisclaimer: This notice is for information purposes only and does not constitute financial, tax "
        "or legal advice. The JSE accepts no liability for any loss arising from reliance on it.",
        f"{CLOSING}\nNo part of this notice may be copied without the prior written consent of the JSE.",
    ],
)
def test_closing_lines_that_verify(text):
    record = closing(text)
    assert (record.status, record.events) == ("verified", SOUND)


@pytest.mark.parametrize(
    "text",
    [
        "Please contact the clearing desk to opt in.",
        "Please contact the clearing desk before acting.",
        "Please contact the clearing desk, nothing happens otherwise.",
        "Please contact the DRAFT clearing desk.",
        "Please contact the positions frozen desk.",
        "Please contact the clearing desk\nDraft",
        "Please contact Lerato Mokoena DRAFT on 011 520 0000.",
        "Please contact Lerato Mokoena Figures Unverified on 011 520 0000.",
        f"{CLOSING}\nKind regards\n\nDRAFT",
        f"{CLOSING}\nKind regards\nDraft",
        f"{CLOSING}\nKind regards\nSpecimen",
        f"{CLOSING}\nKind regards\nOptions Exempt\nJSE Clear",
        f"{CLOSING}\nKind regards\nPreliminary Draft\nJSE Clear",
        f"{CLOSING}\nKind regards\nDraft\nOperations Team",
        f"{CLOSING}\nKind regards\nLerato Mokoena\nDraft",
        f"{CLOSING}\nKind regards\nLerato Mokoena Draft",
        f"{CLOSING}\nKind regards\nLerato Mokoena\nHead of Operations\nSimulation",
        f"{CLOSING}\nKind regards\nClearing\nCash settlement for futures",
        f"{CLOSING}\nJSE DRAFT (Pty) Ltd Reg No: 1987/002294/07",
        f"{CLOSING}\nJSE Clear (Pty) Ltd Reg No: 1987/002294/07 Draft",
        f"{CLOSING}\nClassification: Draft",
        f"{CLOSING}\nThis notice is for information purposes only and is not binding.",
    ],
)
def test_closing_lines_that_are_held(text):
    assert closing(text).status == "needs_review"


@pytest.mark.parametrize(
    "text",
    [
        "Head - Origination",
        "Head: Enterprise Risk and Assurance",
        "Chief Sustainability Officer – JSE Clear",
        "Senior Manager - Investor Relations & Communications",
        "Chief Economist",
        "Head : Structured Products",
        "Investor Relations",
        "Head of Interest Rate and Currency Derivatives",
        "Director, Bonds and Fixed Income",
        "Group Head of IT Infrastructure",
        "Acting Head of ESG, Johannesburg Stock Exchange",
    ],
)
def test_a_designation_is_a_name(text):
    record = designation(text)
    assert (record.status, record.notice.signatory.designation) == ("verified", text)


@pytest.mark.parametrize(
    "text",
    [
        "DRAFT",
        "Draft",
        "Simulation",
        "Chief Operating Officer – Annulment",
        "Chief Operating Officer – JSE Clear Demonstration",
        "Head of Operations (For Information)",
        "Head of DRAFT",
        "Draft Head of Operations",
        "Head of Operations DRAFT",
        "Head of Operations (Draft)",
        "Head of Operations – Simulation",
        "Chief Operating Officer – Draft",
        "Chief Operating Officer – Placeholder",
        "Chief Operating Officer – Trading Ceases",
        "Chief Operating Officer – UAT",
        "Manager: Obsolete",
        "Unauthorised Officer",
        "Head of Operations, options excluded",
        "Head of Operations\nRehearsal",
    ],
)
def test_a_designation_takes_in_no_remark(text):
    assert designation(text).status == "needs_review"


@pytest.mark.parametrize("word", ["SAFEY", "SOFR", "STEFI", "JIBAR3M", "REPO"])
def test_a_funding_rate_is_a_name(word):
    record = funding_rate(word)
    assert (record.status, record.events[0].contracts[2].funding_rate) == ("verified", word)


@pytest.mark.parametrize("word", ["DRAFT", "EXCL", "TBC", "NOADJ", "UNADJ", "CNCLD", "DELISTED", "SABOR SAFEY", "SUSP"])
def test_a_remark_is_no_funding_rate(word):
    assert funding_rate(word).status == "needs_review"


@pytest.mark.parametrize(
    ("sentence", "status"), [("This notice replaces Market Notice 904/2024.", "verified"), ("", "needs_review")]
)
def test_a_subject_may_open_with_replacement_notice(sentence, status):
    text = changed(dividend(extra=sentence), "TREATMENT OF", "REPLACEMENT NOTICE: TREATMENT OF")
    assert parse(text).status == status
