"""Drives each answer on a record's page in a browser, against the real command."""

from datetime import date
from decimal import Decimal

import pytest
from support.backfill import follow_up, other_kind
from support.browsers import is_on_screen
from support.sample_pdfs import typeset
from support.samples import changed, dividend
from support.treatments import SAMPLES

TYPO = changed(dividend(cents=1780), "1780 cents", "1870 cents")
FOLLOW_UP = follow_up("910/2024", "905/2024")
MARKUP = "</pre><script>document.title='hacked'</script><img src=x onerror=alert(1)> {{ 7*7 }}"


def fed(archive):
    return [(entry.action, str(entry.event.dividends[0].amount), entry.event.ex_date.day) for entry in archive.events()]


def in_force(archive):
    return [(str(e.event.dividends[0].amount), e.event.ex_date.day) for e in archive.events(in_force=True)]


def test_the_offered_correction_is_previewed_saved_and_logged_and_the_next_record_opens(analyst, deliver, archive):
    deliver(a=TYPO, b=TYPO.replace("KRC", "OLF").replace("905/2024", "906/2024"))
    analyst.open("905/2024")
    assert analyst.text(".question h2") == "Is the special dividend 18.70 or 17.80?"
    assert "Special dividend R17.80, cash dividend R3.80, ex-date 16 Oct 2024" in analyst.preview("Correct 18.70 to")
    assert (fed(archive), archive.decisions()) == ([], [])
    assert "Correct notice 905/2024" in analyst.save()
    assert (fed(archive), analyst.text("h1")) == ([("new", "17.80", 16)], "Notice 906/2024")
    (decision,) = archive.decisions()
    assert (decision.decision, decision.by, decision.reason[:6]) == ("corrected", "Operations", "A typo")
    analyst.follow("Log")
    assert "905/2024 KRC Corrected" in analyst.text(".log")
    assert decision.record_id not in analyst.text()


def test_an_approval_shows_what_it_overrules_and_enter_alone_does_not_save_it(analyst, deliver, archive):
    deliver(a=TYPO)
    analyst.open("905/2024")
    assert "It is fed uncorrected" in analyst.preview("Approve")
    analyst.page.get_by_label("Your name").press("Enter")
    assert analyst.page.locator("[name=reason]:invalid").count() == 1
    analyst.save()
    assert "Nothing is held" in analyst.text()
    analyst.open("905/2024")
    analyst.unfold("Change it")
    assert "KRC is withdrawn" in analyst.preview("Dismiss")
    analyst.save()
    assert fed(archive) == [("new", "18.70", 16), ("withdrawn", "18.70", 16)]
    assert analyst.text(".heading .badge") == "dismissed"


def test_a_field_is_corrected_in_the_form_and_a_bad_value_is_explained_and_loses_nothing(analyst, deliver, archive):
    deliver(a=changed(TYPO, "19DEC24 KRC CSH", "19DEC24 OLF CSH"))
    analyst.open("905/2024")
    form = analyst.unfold("Correct what was read")
    assert "The form is as it was" in analyst.preview("Preview", form)
    analyst.cancel()
    analyst.unfold("Event: contracts")
    form.get_by_label("Contract 2").fill("")
    for label, bad, good in (("Ex-date", "next week", "16/10/2024"), ("Dividend 1 amount", "seventeen", "17.08")):
        form.get_by_label(label).fill(bad)
        refusal = analyst.preview("Preview", form)
        assert "Nothing was saved" in refusal and bad in refusal
        assert not any(jargon in refusal for jargon in ("events[", "Input should", "_"))
        analyst.cancel()
        form.get_by_label(label).fill(good)
    assert "will still be held" in analyst.preview("Preview", form)
    analyst.cancel()
    form.get_by_label("Dividend 1 amount").fill("17.80")
    assert "Amount of dividend 1 18.70 17.80" in analyst.preview("Preview", form)
    analyst.save()
    assert fed(archive) == [("new", "17.80", 16)]
    assert archive.decisions()[0].changes == {"events[0].dividends[0].amount": "17.80", "events[0].contracts[1]": None}


def test_a_follow_up_leads_with_its_answers_and_can_be_settled_again_and_again(analyst, deliver, archive):
    deliver(a=dividend())
    deliver(b=FOLLOW_UP)
    analyst.open("910/2024")
    assert analyst.text(".question h2") == "What does this notice mean for the KRC special dividend?"
    answers = analyst.page.locator(".answer:visible").all()
    assert len(answers) == 4 and all(map(is_on_screen, answers))
    assert analyst.texts(".question blockquote:visible")[-3:-1] == [
        "The issuer has pulled the dividend",
        "We regret the muddle",
    ]
    assert "pulled" in analyst.texts(".question .unknown")
    assert not {"We", "has"}.intersection(analyst.texts(".question .unknown"))
    assert [text.split("Number:")[1].split()[0] for text in analyst.texts(".source")] == ["910/2024", "905/2024"]

    assert "KRC stays withdrawn" in analyst.preview("The event is called off")
    analyst.save()
    analyst.open("910/2024")
    assert (analyst.text(".question h2"), in_force(archive)) == ("Settled as called off", [])

    for label, typed, terms in (("Ex-date", "23 October 2024", "0.60"), ("Dividend 1 amount", "0,75", "0.75")):
        form = analyst.unfold("Its dates or amounts change")
        form.get_by_label(label).fill(typed)
        assert "ex-date 23 Oct 2024" in analyst.preview("Preview", form)
        analyst.save()
        assert in_force(archive) == [(terms, 23)]
    for answer in ("It goes ahead unchanged", "This notice is unrelated"):
        analyst.preview(answer)
        analyst.save()
    assert [decision.outcome for decision in archive.decisions()[-2:]] == ["confirmed", "unrelated"]
    assert (in_force(archive), archive.waiting()) == ([("0.60", 16)], [])


def test_a_copy_stamped_cancelled_shows_its_stamp_and_calls_the_dividend_off(analyst, deliver, archive):
    deliver(a=dividend())
    deliver(b=typeset(dividend(), per_page=50, stamp="CANCELLED"))
    analyst.open(archive.waiting()[0].id)
    assert is_on_screen(analyst.page.locator("rect.area").first)
    analyst.unfold("Other answers")
    shown = analyst.preview("Dismiss")
    assert "KRC stays in force" in shown and "does not call its event off" in shown
    analyst.cancel()
    assert "KRC is withdrawn" in analyst.preview("The event is called off")
    analyst.save()
    assert (in_force(archive), archive.waiting()) == ([], [])


def test_a_notice_issued_again_is_settled_as_replacing_the_first(analyst, deliver, archive):
    deliver(a=dividend())
    deliver(b=dividend("912/2024", ldt=date(2024, 10, 22)))
    analyst.open("912/2024")
    assert analyst.texts(".question tr.differs th") == ["LDT", "Ex-date"]
    assert "ex-date 23 Oct 2024" in analyst.preview("This notice replaces 905/2024")
    analyst.save()
    assert in_force(archive) == [("0.60", 23)]


def test_of_two_copies_that_differ_the_one_that_is_called_right_is_fed(analyst, deliver, archive):
    deliver(a=dividend(), b=dividend(cents=61))
    analyst.open(archive.waiting()[0].id)
    assert analyst.texts(".question tr.differs") == ["Special dividend R0.60 R0.61"]
    marks = analyst.page.locator("mark.differs")
    assert marks.all_inner_texts() == ["60 cents", "61 cents"]
    assert all(map(is_on_screen, marks.all()))
    assert "Special dividend R0.61" in analyst.preview("The other is right")
    analyst.save()
    assert fed(archive) == [("new", "0.61", 16)]


def test_a_rights_offer_and_an_unbundling_each_get_their_method_in_one_decision(analyst, deliver, archive):
    deliver(a=other_kind("901/2024", "KRC", "Karoo Coal"), b=other_kind("902/2024", "OLF", "Olifants", rights=False))
    analyst.open("901/2024")
    form = analyst.unfold("Use the rights ratio")
    form.get_by_label("Contract size").check()
    form.get_by_label("Yes").check()
    analyst.preview("Preview", form)
    analyst.save()

    assert "Use the rights ratio" not in analyst.text()
    form = analyst.unfold("State the factors")
    form.get_by_label("Positions").fill("-2")
    assert "Nothing was saved" in analyst.preview("Preview", form)
    analyst.cancel()
    form.get_by_label("Positions").fill("0,25")
    form.get_by_label("New code").fill("bsk091")
    assert "positions × 0.25, new code BSK091" in analyst.preview("Preview", form)
    analyst.save()
    rights, stated = (entry.event.adjustment for entry in archive.events())
    assert (rights.method, rights.applies_to, rights.adjusts_strikes) == ("rights_ratio", "contract_size", True)
    assert (stated.method, stated.factors.positions, stated.factors.strikes) == (
        "stated_factors",
        Decimal("0.25"),
        None,
    )
    assert (len(archive.decisions()), archive.waiting()) == (2, [])
    analyst.open("901/2024")
    assert all(
        term in analyst.text(".fields") for term in ("Scope All contracts", "Target of the factor Contract size")
    )


def test_a_decision_on_a_record_that_changed_meanwhile_is_refused(analyst, deliver, archive):
    deliver(a=TYPO)
    analyst.open("905/2024")
    analyst.preview("Dismiss")
    archive.correct("905/2024", {"events[0].dividends[0].amount": "17.80"}, by="Risk", reason="A typo")
    analyst.page.get_by_role("button", name="Save").click()
    with analyst.page.expect_navigation():
        analyst.page.get_by_role("button", name="Look again").click()
    assert "by Risk" in analyst.text(".decisions")
    assert [decision.by for decision in archive.decisions()] == ["Risk"]


def test_the_pdfs_own_page_is_shown_with_the_typo_marked_where_it_is_printed(analyst, deliver):
    deliver(a=typeset(TYPO, per_page=12))
    analyst.open("905/2024")
    (typo,) = analyst.page.locator("rect.failed").all()
    assert is_on_screen(typo)
    assert typo.evaluate("mark => mark.closest('svg').ariaLabel") == "Page 2"
    assert analyst.page.locator("rect.agrees").count() == 2


@pytest.mark.parametrize("where", ["notice", "reason"])
def test_markup_stays_text(analyst, deliver, where):
    deliver(a=dividend(extra=f"See {MARKUP}.") if where == "notice" else TYPO)
    analyst.open("905/2024")
    analyst.preview("Approve")
    if where == "reason":
        analyst.page.get_by_label("Reason").fill(MARKUP)
        analyst.save()
        analyst.follow("Log")
    assert "alert(1)" in analyst.text()
    assert analyst.page.locator("img, main script, dialog script").count() == 0
    assert analyst.page.title() == "Review desk: archive.db"


def test_a_person_gives_a_rule_with_a_formula_and_is_told_that_the_example_differs(analyst, deliver, archive):
    deliver(a=SAMPLES["net of tax"])
    analyst.open("905/2024")
    assert "positions × close / (close - 6)" in analyst.text()
    analyst.unfold("Other answers")
    form = analyst.unfold("Give the rule")
    form.get_by_label("Positions ×").first.fill("close / (close - 7)")
    assert "it gives 1.036269 as the position factor, but the notice prints 1.030928" in analyst.preview(
        "Preview", form
    )
    analyst.save()
    assert next(archive.events()).event.adjustment.rules[0].quantity == "close / (close - 7)"
