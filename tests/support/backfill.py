"""Builds a backfill of 300 invented notices, of which 60 are held for mixed causes. None of it is the JSE's text."""

from calendar import FRIDAY
from datetime import date, timedelta
from itertools import count, cycle, product

from support.marked_pdfs import with_unknown_logo
from support.sample_mail import COVER, eml
from support.sample_pdfs import typeset
from support.samples import changed, dividend, notice

COURTESIES = ("The company thanks its shareholders for their patience.", "Our offices are painted green on Fridays.")
FOOTER = "Sample Brokers runs on sunshine.\nOur canteen won a soup prize.\nVisitors park behind the gum trees.\n"
PULLED = "We refer to Market Notice {0}. The issuer has pulled the dividend. We regret the muddle. More will follow."
_PLACES = ("Karoo", "Tugela", "Limpopo", "Umfolozi", "Gariep", "Breede", "Mzansi", "Namib", "Pongola", "Zambezi",
           "Highveld", "Lowveld", "Richtersveld", "Sabie", "Vaal", "Witberg", "Yzerfontein")  # fmt: skip
_TRADES = ("Coal", "Water", "Farming", "Timber", "Mining", "Retail", "Shipping", "Glass", "Bricks", "Knitwear",
           "Vineyards", "Dairies", "Hotels", "Logistics", "Quarries", "Paper", "Zinc")  # fmt: skip


def other_kind(number, code, name, rights=True):
    """Returns a notice of a rights offer or an unbundling that states no method."""
    kind, declared = (
        ("RIGHTS OFFER", "is raising capital through a rights offer of 35 new shares for every 100 shares held, at a "
         "subscription price of 950 cents per share.")
        if rights
        else ("UNBUNDLING", "is to unbundle its stake in Waterkant Logistics Limited (WKL). Holders get 31.25 WKL "
              f"shares for every 100 {code} shares.")
    )  # fmt: skip
    body = f"{name} Ltd ({code}) {declared}\n\nLast day to trade: 22 October 2024\nEx-date: 23 October 2024"
    return notice(f"TREATMENT OF {name.upper()} LTD ({code}) - CORPORATE ACTION - {kind}", body, number=number)


def follow_up(number, about, code="KRC", name="Karoo Coal", body=PULLED):
    """Returns a later notice about a special dividend, in words that are not understood."""
    return notice(
        f"{name.upper()} LTD ({code}) - SPECIAL DIVIDEND", body.format(about), number=number, dated="11 October 2024"
    )


class _Samples:
    """Hands out notice numbers, companies and dates, so that no two samples clash by accident."""

    def __init__(self):
        self.numbers = (f"{serial}/2024" for serial in count(101))
        self.companies = ((f"{a[0]}{a[2].upper()}{b[0]}X", f"{a} {b}") for b, a in product(_TRADES, _PLACES))
        days = (date(2024, 10, 14) + timedelta(days=offset) for offset in range(60))
        self._ldts = cycle(day for day in days if day.weekday() < FRIDAY)
        self._cents = count(120, 3)

    def treatment(self):
        """Returns a function that prints the next company's notice, and that notice's number, code and name."""
        number, (code, name) = next(self.numbers), next(self.companies)
        terms = {"number": number, "code": code, "cents": next(self._cents), "ldt": next(self._ldts)}

        def printed(**changes):
            return dividend(**terms | changes).replace("Karoo Coal", name).replace("KAROO COAL", name.upper())

        return printed, number, code, name

    def dividends(self, times, **changes):
        return [self.treatment()[0](**changes) for _ in range(times)]


def backfill():
    """Returns the files' contents by name."""
    samples = _Samples()
    texts = [
        *samples.dividends(12, extra=COURTESIES[0]),
        *samples.dividends(6, extra=COURTESIES[1]),
        *(changed(text, "1780 cents", "1870 cents") for text in samples.dividends(8, cents=1780)),
        *(changed(text, "= 126.60\n", "= 126.70\n").replace("128.00 *", "182.00 *") for text in samples.dividends(4)),
        *(f"SAMPLE: the minutes of meeting {index} of the social club, filed here by mistake." for index in range(5)),
        *(other_kind(next(samples.numbers), *next(samples.companies), rights) for rights in (True, False)),
    ]
    mails = [eml({"notice.txt": text}, COVER + FOOTER, "JSE Market Notice").as_bytes() for text in samples.dividends(6)]
    pdfs = [with_unknown_logo(typeset(text, per_page=44)) for text in samples.dividends(6)]
    pdfs += [typeset(text)[: 400 + index] for index, text in enumerate(samples.dividends(3))]
    for _ in range(3):
        printed, *about = samples.treatment()
        texts += [printed(), follow_up(next(samples.numbers), *about)]
    for _ in range(2):
        printed = samples.treatment()[0]
        texts += [printed(cents=60), printed(cents=61)]
    texts += samples.dividends(197)
    pdfs.append(typeset(texts[-1], per_page=44, stamp="CANCELLED"))
    texts += [notice("TRADING HOURS", "The market closes at noon.", number=next(samples.numbers)) for _ in range(40)]
    files = {"txt": [text.encode() for text in texts], "eml": mails, "pdf": pdfs}
    return {f"{index:03}.{suffix}": data for suffix, items in files.items() for index, data in enumerate(items, 1)}
