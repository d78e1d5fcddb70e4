"""Invented notices of each kind of treatment, all on KRC. None of this is the JSE's text."""

from support.samples import notice

DATES = "The LDT is 15 October 2024 and the ex-date is 16 October 2024."
DIVIDEND_EXAMPLE = """Positions are multiplied by the following factor:
Spot price / adjusted price
Suppose that the closing price is 200.00{rate}.
{working}
Futures factor = 200.00 / {adjusted} = {factor}
Strikes are multiplied by the options factor.
Options factor = {adjusted} / 200.00 = {inverse}"""
RIGHTS = "has announced a rights offer of 1 new share for every 4 shares held at R40.00 per share."
RIGHTS_EXAMPLE = """Suppose that the closing price is 61.30.
TERP = (4 * 61.30 + 1 * 40.00) / 5 = 57.04
Factor = 61.30 / 57.04 = 1.074684"""
UNBUNDLING = (
    "will unbundle its stake in Waterkant Logistics Limited (WKL). Shareholders will receive 25 WKL shares for every "
    "100 KRC shares held."
)


def treatment(kind, declared, rule):
    subject = f"TREATMENT OF KAROO COAL LTD (KRC) CORPORATE ACTION - {kind}"
    return notice(subject, f"Karoo Coal Limited (KRC) {declared} {DATES}\n\n{rule}")


def special(declared, deducted, working=None, rate=""):
    adjusted = f"{200 - float(deducted):.2f}"
    figures = {"factor": f"{200 / float(adjusted):.6f}", "inverse": f"{float(adjusted) / 200:.6f}"}
    lines = "\n".join([*filter(None, [working]), f"Adjusted price = 200.00 - {deducted} = {adjusted}"])
    rule = DIVIDEND_EXAMPLE.format(rate=rate, working=lines, adjusted=adjusted, **figures)
    return treatment("SPECIAL DIVIDEND", f"has declared a special dividend of {declared}.", rule)


SAMPLES = {
    "dividend": special("R7.50 per share", "7.50"),
    "net of tax": special(
        "R7.50 per share. Withholding tax of 20% applies", "6.00", "Net dividend = 7.50 * (1 - 0.20) = 6.00"
    ),
    "foreign and net": special(
        "USD 0.40 per share, which is USD 0.34 net of withholding tax of 15%. "
        "It will be converted to ZAR at the rate on LDT",
        "6.12",
        "Special dividend in ZAR = 0.34 * 18.00 = 6.12",
        " and the USD/ZAR rate is 18.00",
    ),
    "fixed rate": special(
        "40 US cents per share, converted at the rate of USD 1 = ZAR 18.50 that it announced", "7.40"
    ),
    "rights by size": treatment(
        "RIGHTS OFFER",
        RIGHTS,
        f"The contract size will be multiplied by the factor. Strikes will be divided by it.\n\n{RIGHTS_EXAMPLE}",
    ),
    "rights by kind": treatment(
        "RIGHTS OFFER",
        RIGHTS,
        f"1. FUTURES CONTRACTS\n\nThe contract size will be multiplied by the factor.\n\n{RIGHTS_EXAMPLE}\n\n"
        "2. CFD CONTRACTS\n\nPositions will be multiplied by the same factor.",
    ),
    "rights in a table": treatment(
        "RIGHTS OFFER",
        RIGHTS,
        "The nominal will be increased by the CSM. For example:\n\nClosing price\t61.30\nTERP\t57.04\nCSM\t1.074684",
    ),
    "split": treatment(
        "SHARE SPLIT",
        "will split its shares on the basis of 4 shares for every 1 share held.",
        "Positions will be multiplied by 4 and strikes will be divided by 4.\n"
        "For example, new strike = 480.00 / 4 = 120.00",
    ),
    "split by size": treatment(
        "SHARE SPLIT",
        "will split its shares on the basis of 4 shares for every 1 share held.",
        "The contract size will change from 100 to 400 shares. Strikes will be divided by 4.",
    ),
    "capitalisation": treatment(
        "CAPITALISATION ISSUE",
        "will award 8 capitalisation shares for each 100 ordinary shares held.",
        "Positions will be increased by the following factor:\nFutures factor = (100 + 8) / 100 = 1.08",
    ),
    "share swap": treatment(
        "MERGER",
        "is being acquired by Imvubu Metals Limited (IMV). Holders get 0.3 IMV shares for every KRC share.",
        "Positions will be closed out and new positions will be opened in IMV contracts, using a factor of 0.3.",
    ),
    "early expiry": treatment(
        "DELISTING", "will be delisted.", "The JSE will bring forward the expiry of all contracts to 15 October 2024."
    ),
    "basket and gain": treatment(
        "UNBUNDLING",
        UNBUNDLING,
        "1. FUTURES AND OPTIONS\n\nPositions will be moved to the basket BSK104.\n\n"
        "2. CFD CONTRACTS\n\nHolders keep their CFDs, and will receive 25 WKL CFDs for every 100 held.",
    ),
    "gain": treatment(
        "UNBUNDLING",
        UNBUNDLING,
        "Holders keep their positions, and additional positions will be created in WKL contracts using the following "
        "factor:\nFutures factor = 25 / 100 = 0.25",
    ),
}
