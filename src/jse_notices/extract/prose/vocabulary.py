"""The phrases that notices use for each term. To teach the parser a new phrase, add it here.

In a phrase, `a|b` is either word and `a?` is optional. Hyphens between words and full stops are ignored.
The longest phrase wins.
"""

_GRADE = "gross|cash|ordinary|interim|final"
_DIVIDEND = "dividend|dividends|div|distribution"

PAYOUTS = ("SPECIAL", "CASH", "CAPITAL")

VOCABULARY: dict[str, list[str]] = {
    # What is paid
    "SPECIAL": [
        f"special|extraordinary gross|cash|interim|final? gross|cash? {_DIVIDEND}",
        f"once|one off cash? {_DIVIDEND}",
        f"special ( cash|gross ) {_DIVIDEND}",
    ],
    "CASH": [
        f"cash|ordinary|interim|final|normal|regular|quarterly|annual {_GRADE}? {_GRADE}? dividend|dividends|div",
        "ordinary|interim|final|normal|regular cash? distribution",
    ],
    "CAPITAL": [
        "capital reduction|repayment|distribution|return distribution|payment?",
        "reduction|return|repayment|distribution of|in|from share|stated? capital|premium",
        "distribution|repayment out of share|stated? capital|premium",
        "reduction|return|repayment|distribution of contributed tax capital",
    ],
    "DIVIDEND": ["dividend|dividends|distribution"],
    "NET": [
        f"net special|cash|ordinary|final|interim? cash? {_DIVIDEND}|amount",
        "net",
        "after dividend|dividends? withholding? tax",
    ],
    "TOTAL": [f"total|combined|aggregate gross? {_DIVIDEND}|amount|payment?", "totalling|totaling"],
    "PAR": ["par|nominal value"],
    "PRICE": [
        "subscription|offer|issue|rights|purchase|scheme|cash|takeover offer? price",
        "cash|scheme|offer? consideration",
        "close out price",
        "price",
    ],
    "PER_SHARE": ["per|a ordinary? share", "/ share", "cps"],
    # Dates
    "LDT": [
        "ldt date?",
        "last day|date to|of|for trade|trading cum? dividend|div|entitlement|rights?",
        "last trading|trade day|date cum? dividend|div?",
        "last cum dividend|div? trading? day|date",
    ],
    "EX_DATE": [
        "ex -? dividend|div|rights|entitlement|distribution? date|day",
        "exdate",
        "go|goes|going|trade|trades|trading ex -? the? dividend|div|rights|entitlement|distribution?",
        "ex -? dividend|div",
    ],
    "EFFECTIVE": [
        "effective date?",
        "with effect",
        "take|takes effect",
        "commence|commences|start|starts|begin|begins trading",
    ],
    "HELD": ["held|open as? at the? close|end", "close of business", "cob"],
    "CLOSE_OUT": [
        "close|closed|closes|closing out date?",
        "closeout date?",
        "be closed|expired|terminated early?",
        "early expiry|termination date?",
    ],
    "RECORD_DATE": ["record date|day"],
    "OTHER_DATE": [
        "payment|pay|declaration|finalisation|announcement|expiry|settlement date|day",
        "dated|payable|paid",
    ],
    # The worked example
    "CLOSING": [
        "closing|close share|spot|market|stock? price|level|value",
        "official close",
        "price at the? close",
        "share|shares|stock|underlying close|closes|closed at",
    ],
    "SPOT": ["spot price?"],
    "ADJUSTED": ["adjusted|adj spot|share? price", "adjusted spot"],
    "POSITION_FACTOR": ["futures|future|position|positions|cfd position? adjustment? factor"],
    "OPTIONS_FACTOR": ["options|option|strike strike|price? adjustment? factor"],
    "FACTOR": ["adjustment|same? factor"],
    "STRIKE": ["old|current|original|existing? strike|strikes price|prices?", "exercise price|prices"],
    "NEW_STRIKE": ["new|adjusted|revised strike|strikes price|prices?"],
    "RATE": ["exchange|conversion|fx|spot? rate", "rate of exchange"],
    "POSITIONS": ["old|current|existing? position|positions", "number of contracts", "holding|holdings"],
    "NEW_POSITION": ["new|adjusted position|positions", "new number of contracts"],
    # Operations
    "MULTIPLY": ["multiplied|scaled up|down? by?", "multiply|multiplies|multiplying|times"],
    "DIVIDE": ["divided by?", "divide|divides|dividing"],
    "INCREASE": ["increased|increase|increases|raised"],
    "DECREASE": ["decreased|decrease|decreases|reduced|reduce|reduces|lowered"],
    "ADJUST": ["adjusted|adjust|adjusts"],
    "ADJUSTMENT": ["adjustment|adjustments"],
    "-": ["less|minus"],
    "+": ["plus"],
    # Ratios
    "RATIO": ["split|consolidation|share|subdivision|entitlement|conversion|exchange|unbundling|same? ratio"],
    "FOR_EVERY": ["for|per|against every|each", "in respect of every|each"],
    # Conditions
    "APPROVAL": [
        "approval|approvals|approve|approves|vote|votes|voting|consent|sanction|clearance|confirmation|ratification",
        "condition|conditions precedent?",
        "general|scheme|shareholder|shareholders meeting",
        "egm|agm|resolution|resolutions",
    ],
    "VOTING_RIGHTS": ["voting rights|right|shares"],  # No vote is awaited.
    "SUBJECT_TO": ["subject to", "hinges|depends|dependent|contingent on|upon", "only if|once", "provided that"],
    "AWAITED": [
        "pending|awaits|awaiting|awaited|outstanding|requires|needs|contingent|dependent|depends",
        "still|yet to",
        "must|to be obtained|met|fulfilled|passed",
        "not yet? been? obtained|met|fulfilled|received|granted|passed|given",
        "will|must vote|approve",
        "will be held|sought|asked|put|voted",
    ],
    "CONDITIONAL": [
        "conditional",
        "only? if|once|when|unless approved",
        "must|to still|first? be approved",
        "not yet? been? approved",
    ],
    "SETTLED": ["approved|obtained|met|fulfilled|received|granted|passed|given|satisfied|waived|voted|secured"],
    "UNCONDITIONAL": ["unconditional", "not conditional", "no longer conditional"],
    "NOT_AWAITED": ["not subject to", "no longer subject to", "not require|required|needed", "no further|outstanding"],
}

# Only a sentence that holds one of these is cut into terms. A phrase that matters without a figure needs a stem here.
STEMS = "|".join(
    [
        "0|1|2|3|4|5|6|7|8|9|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|teen|twenty|thirty|forty",
        "fifty|hundred|thousand|=|price|zar|ldt|last |ex-|ex |exdate",
        "factor| ratio|invers|reciprocal|doubled|tripled|trebled|quadrupled|halved",
        "approv|vot|consent|sanction|clearance|confirm|ratif|condition|meeting|gm|resolution|subject",
        "hinges|depend|contingent|only |provided",
    ]
)
