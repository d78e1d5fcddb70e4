"""What a cover note may say without a person having to read it."""

import regex


def _form(wording: str) -> regex.Pattern[str]:
    return regex.compile(wording, regex.I)


# No word here can deny, delay, doubt or change anything. So not, no, only, if, may, will, now, old and new are absent.
_HARMLESS = """
    a an the this that these those it its i we you us me my our your their they them all both each any s ve re fw fwd
    is are am be was has have been can could would and or also as at by for from in into of on per to with within
    about regarding concerning relating relates related respect regard via through above below here there herewith
    hereto hereby so one please pls plz kindly kind find see refer note read view open attached attach attaching
    attachment attachments enclosed enclose included including includes contains following forwarded forward
    forwarding sharing shared sending sent passing along copy copies pdf file files document documents link click
    download available website web site portal online message mail email e original begin external importance high
    urgent important fyi fya fyr asap eod cob nb info information attention reference records record perusal
    convenience awareness action actions actioning process processing load loading capture book booking save log
    review check confirm acknowledge receipt handle take look care advise advised inform informed notify notified
    aware ensure make sure circulate distribute accordingly necessary needful needed required requested discussed
    promised usual relevant applicable latest full further more details detail detailed sets set describes explains
    covers outlines outlining detailing got came come received arrived issued published released announced declared
    dated today todays tomorrow morning afternoon evening daily upcoming business heads hope well good great nice
    lovely weekend thanks thank many much help assistance appreciated team teams desk colleagues everyone folks guys
    client clients member members participant participants stakeholders subscriber subscribers ops operations office
    system systems books side contact call queries query questions support services service communications data
    clearing clear risk jse johannesburg stock exchange sens edm ca market markets notice notices notification
    announcement circular alert number subject date corporate event events treatment adjustment adjustments equity
    equities derivative derivatives commodity currency interest rate bond etp single future futures option options
    contract contracts cfd cfds ssf ssfs position positions holdings share shares affects affecting affected ex ldt
    trade goes going effective limited plc name surname designation ltd asked sir madam hi hello dear regards
    greetings ticket diarise diary calendar fund funds portfolio portfolios accounts exposure impact impacted impacts
    apply what do copied include provided provides provide found attn cc distribution news bulletin
"""
_OF_REPLACEMENT = "replaces replacing replacement revised updated update amended corrected"
WORDS = frozenset(_HARMLESS.split())
# A cover note may use these only of a notice that itself replaces another.
OF_REPLACEMENT = frozenset(_OF_REPLACEMENT.split())

# Set phrases, which may hold words that are not safe alone.
_PHRASES = (
    # Addresses, file names, telephone numbers, times and references.
    r"\S+@\S+|(?:https?://|www\.)\S+|\[(?:cid|image):[^\]]*\]",
    r"\b[\w.-]+\.(?:pdf|zip|eml|msg|txt|xlsx?|csv|com|co\.za)\b",
    r"(?:\+\d|\(?\b0)[\d ()-]{8,18}\d|\b\d\d?[:h]\d\d ?(?:[ap]m)?\b|\b\d\d? ?[ap]m\b|#\d+|\bno\.? ?(?=\d)",
    # Offers of help.
    r"\b(?:should|if) (?:you|there) (?:have|are|is|need|require|want) (?:any(?:thing)?|further|more)(?: else)?",
    r"\b(?:do not|don't) (?:hesitate|reply|respond)\b|\b(?:feel free|reach out|get in touch|shout)\b",
    # Requests between colleagues.
    r"\blet (?:me|us) know(?: if anything is unclear)?|\bif (?:needed|necessary|required)\b",
    r"\b(?:once|when) (?:it is |it's )?(?:done|loaded|booked|captured|you (?:can|(?:get|have) a (?:chance|moment)))",
    r"\b(?:by|before|ahead of) (?:(?:mon|tues|wednes|thurs|fri)day|noon|tomorrow|the (?:open|ex\W?date|LDT))\b",
    r"\b(?:end|close|start) of (?:the )?(?:day|business)\b|\b(?:please|kindly|and) (?:adjust|update (?:our|your))\b",
    r"\b(?:heads.up|back office|sets out|pick (?:this|it) up|just (?:in|received|came|arrived)|as soon as possible)\b",
    # Ways to present a notice.
    r"\bfor (?:your )?information only\b|\bwill (?:find|go ex|be adjusted)\b|\blast day to trade\b|\bthis week\b",
    r"(?:^|: |\b(?:issued|published|released|attached|find|see) (?:an? |the )?)new (?=(?:JSE )?(?:market )?notice)",
    r"\bfinds you\b|\b(?:good|great|nice|lovely) (?:day|week)\b|\bin (?:your )?browser",
    r"\b(?:automated|automatic(?:ally)?|auto|system)[ -](?:generated|message|e-?mail|notification)\b",
)
FOOTER = _form(r"^(?:sent from my|get outlook for) \w+(?: (?:phone|device|smartphone))?")
PHRASE = _form("|".join([*_PHRASES, FOOTER.pattern]))
# Where a person's name may stand in a sentence.
NAMED = regex.compile(r"^(\p{Lu}\p{Ll}+)(?=,)|(?<=\b(?:from|to|by|with|cc|[Tt]hanks,?) )(\p{Lu}\p{Ll}+)")
GREETING = _form(
    r"^(?:dear|hi|hello|hey|greetings|(?:good )?(?:day|morning|afternoon|evening))\b"
    r"(?: (?:(?-i:\p{Lu}[\p{L}'.-]*)|and|&|valued|sir|madam)){0,4}(?=\s*(?:[,:!–—-]|$))"
)
SIGN_OFF = _form(
    r"^(?:(?:(?:many )?thanks|thank you)(?: and | & |, ))?(?:with )?(?:(?:kind(?:est)?|best|warm(?:est)?) )?"
    r"(?:regards|rgds|wishes|(?:yours )?(?:sincerely|faithfully)|(?:many )?thanks|thank you|cheers|best|groete)"
    r"(?:[,.!]|$)|^--$"
)
HEADER = _form(r"^(?P<label>from|to|cc|bcc|reply-to|sent|date|subject|attachments?|importance) ?:")
QUOTE_LEAD = _form(r"^on [^.]{0,40}\d.{0,120} wrote:$")
CONTACT = _form(r"\S@\S|\+\d\d|\bwww\.|^(?:t|m|tel|phone|mobile|cell) ?[:.]")

# What a firm's mail server, or a PDF portfolio's front page, says about the message itself.
SMALL_PRINT = _form(
    r"\b(?:confidential|privileged|intended (?:only |solely )?(?:recipient|for)|addressee|(?:un)?authori[sz]ed|"
    r"virus|malware|phishing|liab(?:le|ility)|disclaim|(?:un)?subscri(?:be|ption)|mailing list|privacy|"
    r"personal (?:information|data)|(?:notify|contact|inform|recogni[sz]e|know|trust) the sender|prohibited|copyright|"
    r"rights reserved|(?:views|opinions)\b.{0,40}\b(?:expressed|those of)|(?:financial|investment|legal) advice|"
    r"regist(?:ered (?:in|office|credit)|ration n)|regulated by|financial services provider|terms and conditions|"
    r"(?:outside|external to) (?:of )?(?:the|your|our) (?:organi[sz]ation|company)|external (?:sender|e-?mail|source)|"
    r"before printing|consider the environment|monitored|intercepted|archived by|distribution list|"
    r"receiv\w+ this .{0,25}(?:because|in error)|PDF portfolio|supports? portfolios|adobe reader|acrobat)"
)

# Signatures and small print have no fixed words, so they pass unless they touch a notice's matter or its fate.
MATTER = _form(
    r"(?<!(?:confidentiality|legal|privacy|important|e-?mail|disclaimer|without) )\bnotice\b|dividend|\bex\W{0,2}date|"
    r"\b(?:LDT|PHY|CSH|CFD|cents|ratio|factor|strikes?|split|consolidation|unbundling|rights offer)\b|adjust|="
)
FATE = _form(
    r"withdr[ae]w|cancel|disregard|ignore|in error|mistake|wrong|incorrect|supersed|replace|postpon|delay|draft|\bvoid|"
    r"recall|revok|retract|rescind|laps|called off|no longer|on hold|\bhold off|\bwait|\bupdate\b|correction|revised|"
    r"obsolete|outdated|invalid|provisional|pending|\bstop\b|\bp\.?s\b|"
    r"(?:\bnot|n't) (?:be |to be |yet |go )?(?:process|proceed|ahead|final|valid|load|book|appl|act on|use\b)"
)
