"""The words and patterns of a cover note that a person need not read, and those that mark one that matters."""

import regex


def _form(wording: str) -> regex.Pattern[str]:
    return regex.compile(wording, regex.I)


# No word here can deny, delay, doubt or change anything. So not, no, only, if, may, will, now, old and new are absent.
_HARMLESS = """
    a about above accordingly accounts acknowledge action actioned actioning actions adjustment adjustments advise
    advised affected affecting affects afternoon alert all along also am an and announced announcement any applicable
    apply appreciated are arrived as asap asked assistance at attach attached attaching attachment attachments
    attention attn available aware awareness batch be been begin below bond book booked booking books both bulletin
    business by ca calendar call came can capture captured care cc cfd cfds check circular circulate clear clearing
    click client clients cob colleagues come commodity communications compressed concerning confirm contact contains
    contract contracts convenience copied copies copy corporate could covers currency daily data date dated dear
    declared derivative derivatives describes designation desk detail detailed detailing details diarise diary
    discussed distribute distribution div divi divs do document documents download e each edm effective email enclose
    enclosed ensure eod equities equity etp evening event events everyone ex exchange explains exposure external file
    filed files find folks for forward forwarded forwarding found four from full fund funds future futures fw fwd fya
    fyi fyr goes going good got great greetings guys handle has have heads hello help here hereby hereto herewith hi
    high holdings hope how i impact impacted impacts importance important in include included includes including info
    inform information informed interest into is issued it its johannesburg jse kind kindly latest ldt limited link
    load loaded loading log logo look lovely ltd madam mail make many market markets me member members message more
    morning much my name nb necessary needed needful news nice note notice notices notification notified notify number
    of office on one online open operations ops option options or original our outlines outlining participant
    participants passing pdf per perusal plc please pls plz portal portfolio portfolios position positions process
    processed processing promised provide provided provides published queries query questions rate re read receipt
    received record records refer reference regard regarding regards related relates relating released relevant
    requested required respect risk s save saved scanned see sending sens sent service services set sets several share
    shared shares sharing side signed single sir site so ssf ssfs stakeholders stock subject subscriber subscribers
    support sure surname system systems take team teams thank thanks that the their them there these they this those
    three through thx ticket to today todays tomorrow trade treat treatment two tx unsubscribe upcoming urgent us
    usual ve via view was we web website weekend weekly well were what with within would you your zip zipped
"""
_OF_REPLACEMENT = "replaces replacing replacement revised updated update amended corrected"
WORDS = frozenset(_HARMLESS.split())
# A cover note may use these only of a notice that itself replaces another.
OF_REPLACEMENT = frozenset(_OF_REPLACEMENT.split())

ADDRESS = _form(r"(?<!\S)[^\s@]++@\S+|(?:https?://|www\.)\S+|\[(?:cid|image):[^\[\]]*+\]")
# These set phrases are harmless, though some of their words are not harmless alone.
_PHRASES = (
    # Addresses, file names, telephone numbers, times and references.
    ADDRESS.pattern,
    r"(?<![\w.-])[\w.-]+\.(?:pdf|zip|eml|msg|txt|xlsx?|csv|com|co\.za)\b",
    r"(?:\+\d|\(?\b0)[\d ()-]{8,18}\d|\b\d\d?[:h]\d\d ?(?:[ap]m)?\b|\b\d\d? ?[ap]m\b|#\d+|\bno\.? ?(?=\d)",
    # Offers of help.
    r"\b(?:should|if) (?:you|there) (?:have|are|is|need|require) (?:any(?:thing)?|further|more|(?=clari|assist|help))",
    r"\b(?:do not|don't) (?:hesitate|reply|respond)\b|\b(?:feel free|reach out|get in touch|shout)\b",
    # Requests between colleagues.
    r"\blet (?:me|us) know\b|\bif (?:needed|necessary|required|anything is unclear)\b",
    r"\b(?:apologies|sorry) for the (?:delay|late \w+)\b|\b(?:check|confirm|see) (?:if|whether) we\b|\bhere you go\b",
    r"\b(?:once|when) (?:it is |it's )?(?:done|loaded|booked|captured|you (?:can|(?:get|have) a (?:chance|moment)))",
    r"\b(?:by|before|ahead of) (?:(?:mon|tues|wednes|thurs|fri)day|noon|tomorrow|the (?:open|ex\W?date|LDT))\b",
    r"\b(?:end|close|start) of (?:the )?(?:day|business)\b|\b(?:please|kindly|and) (?:adjust|update (?:our|your))\b",
    r"\b(?:heads.up|back office|sets out|out of office|pick (?:this|it) up|as soon as possible)\b",
    r"\bjust (?:in|received|came|arrived)\b",
    # Ways to present a notice.
    r"\bfor (?:your )?information only\b|\bwill (?:find|go ex|be adjusted)\b|\blast day to trade\b|\bthis week\b",
    r"(?<=\bhow .{0,30})\bwill\b",
    r"(?:^|: |\b(?:issued|published|released|attached|find|see) )(?:an? |the )?new (?=(?:JSE )?(?:market )?notice)",
    r"\b(?:see|find|note|^) ?the following\b|\bfurther (?:details|information)\b(?! to)|\bfor (?:your )?review\b",
    r"\b(?:may|might) be (?:of interest|relevant|useful)\b|\ball rights reserved\b|\bthink before you print\b",
    r"\bfinds you\b|\b(?:good|great|nice|lovely) (?:day|week)\b|\bin (?:your )?browser|\bweek's\b",
    r"\b(?:automated|automatic(?:ally)?|auto|system)[ -](?:generated|message|e-?mail|notification)\b",
)
DEVICE_LINE = _form(r"^(?:sent from my|(?:get|sent from) outlook for) \w+(?: (?:phone|device|smartphone))?")
PHRASE = _form("|".join([*_PHRASES, DEVICE_LINE.pattern]))
# Every sample notice that comes with this project opens with this line. A converter may move its spaces, or garble the
# ligature "ti".
SAMPLE_LINE = _form(r"\s?".join("sample:inventedfortes_ng,notissuedbytheJSE").replace("_", r"(?:t\s?i|\S?)") + r"\b\.?")
# A person's name may stand in these places.
NAME_PLACE = regex.compile(r"^(\p{Lu}\p{Ll}+)(?=,)|(?<=\b(?:from|to|by|with|cc|[Tt]hanks,?) )(\p{Lu}\p{Ll}+)")

CLAUSE_END = _form(r"[,;:(|](?!\d)|\s[-–—]\s|\b(?:and|which|because|since|so|as)\b")
# A clause that opens in one of these ways presents the notice, or asks for routine work.
OPENING = _form(
    r"^\W*(?:(?:please|pls|kindly|just|also|(?:can|could|would) (?:you|someone)|(?:i|we)(?: am| have|'m|'ve)?) )*"
    r"(?:find|see|refer|open|load|book|capture|process|action|review|check|file|save|upload|log|enter|add|read|pass|"
    r"set (?:it |this |them )?up|get|forward(?:ing)?|shar(?:e|ing)|sending|attach(?:ing|ed)?|enclos(?:e|ing|ed)|"
    r"looping|copying|circulate|distribute|contact|visit|click|hope(?: you are)?|thanks|thank you|"
    r"take a look|for your|here's|"
    r"herewith|give (?:me|us)|call|e-?mail|follow us|have a|for more|(?:attached|enclosed|here|below) (?:is|are)|"
    r"(?<=we )(?:hold|have)|(?:it|this \w+) was scanned|"
    r"(?:(?:the|this|attached|market|notice|it) )+(?:sets|explains|describes|details|covers|outlines|gives))\b|"
    r"^(?=.*\b(?:quer[iy]|question|enquir|assist|clarif|(?<!the )(?:attached|enclosed)\W*$))"
)
# In such a clause, an unlisted word may stand only in one of these slots, where it says nothing about the notice.
OPEN_SLOT = _form(
    # The name of a system or a team, as in "load it into Murex" and "looping in the middle office".
    r"\b(?:in|into|on|onto) (?:the |our )?(?P<slot>(?-i:\p{Lu}\p{Ll}\w*)(?: (?-i:\p{Lu}\w+))?|(?-i:\p{Lu}{2,4})\b)|"
    r"\b(?:in|into|on|onto|to|with|from|copying|contact) (?:the|our|your|my) "
    r"(?P<slot>\w+) (?=(?:office|team|desk|system|portal|calendar|colleague)s?\b)|"
    # Someone to turn to, and the way to do it.
    r"\b(?:contact|call|e-?mail|(?:queries|questions) to) (?:the|our|your) (?P<slot>\w+(?: \w+)?)\W*"
    r"(?=$|on |at |for |with )|"
    r"\b(?P<slot>(?:\w+ (?=(?:any|all|your) (?:quer|quest|enq)))|(?:quer[iy]|question|enquir|assist|clarif)\w*)|"
    # A courtesy.
    r"\b(?:give (?:me|us) a|thank(?:s| you) for your) (?P<slot>\w+)\W*(?=$|with |if )|"
    r"\b(?:have a|hope you(?: are|'re)?) (?P<slot>(?:\w+ ){1,3})(?=(?:well|day|week|weekend)\b)"
)
# A slot takes no statement, figure or participle, and no word that denies, limits, doubts or shifts. These are the
# closed classes of grammar, and no list of bad news.
STATEMENT = _form(r"\b(?:is|are|was|were|has|been|will)\b(?! (?:attached|enclosed))")
QUALIFIER = _form(
    r"\d|^(?:no|not|t|never|none|nothing|neither|nor|non|cannot|without|against|but|however|though|although|yet|still|"
    r"except|excluding|only|unless|until|till|if|whether|when|once|while|after|before|instead|rather|otherwise|despite|"
    r"may|might|should|must|maybe|perhaps|possibl[ey]|now|later|earlier|next|last|previous|prior|former|old|new|other|"
    r"another|different|further|half|double|twice|some|less|fewer|higher|lower|off|out|down|away|back|aside|again|"
    r"(?:mon|tues|wednes|thurs|fri)day|dollars?|euros?|pounds?|net|gross|\w{3,}ed|un\w{5,})$"
)
# A sign such as ❌ can say as much as a word.
SIGN = _form(r"(?![☐☑☒©®™°🙂😊👍☎📞📧✉📱🌐📍])\p{So}|≠")
NEGATION = _form(r"\b(?:not|never|cannot|no(?! ?[.:\d]))\b|n't\b")

GREETING = _form(
    r"^(?:dear|hi|hello|hey|greetings|(?:good )?(?:day|morning|afternoon|evening))\b"
    r"(?: (?:(?-i:\p{Lu}[\p{L}'.-]*)|and|&|valued|sir|madam)){0,4}(?=\s*(?:[,:!–—-]|$))"
)
SIGN_OFF = _form(
    r"^(?:(?:(?:many )?thanks|thank you)(?: and | & |, ))?(?:with |all the )?(?:(?:kind(?:est)?|best|warm(?:est)?) )?"
    r"(?:regards|rgds|wishes|(?:yours )?(?:sincerely|faithfully)|(?:many )?thanks|thank you|cheers|best|groete|"
    r"[kb]r|tx|(?:speak|talk|chat) soon)(?:[,.!]|$)|^--$"
)
HEADER = _form(r"^(?:from|to|cc|bcc|reply-to|sent|date|subject|attachments?|importance) ?:")
QUOTE_LEAD = _form(r"^on [^.]{0,40}\d.{0,120} wrote:$")
CONTACT = _form(r"\S@\S|\+\d\d|\bwww\.|^(?:t|m|tel|phone|mobile|cell) ?[:.]")

# These name the terms of a notice.
NOTICE_TERM = _form(
    r"(?<!(?:confidentiality|legal|privacy|important|e-?mail|disclaimer|without) )\bnotice\b|dividend|\bex\W{0,2}date|"
    r"\b(?:LDT|PHY|CSH|CFD|cents|ratio|factor|strikes?|split|consolidation|unbundling|rights offer)\b|adjust|="
)
# These say that something is stopped or changed. They only add holds: an unknown sentence holds without them.
WARNING_WORD = _form(
    r"withdr[ae]w|cancel|disregard|ignore|in error|mistake|wrong|incorrect|supersed|replace|postpon|delay|draft|\bvoid|"
    r"recall|revok|retract|rescind|laps|called off|no longer|on hold|\bhold off|\bwait|\bupdate ?[:-]|correction|"
    r"revised|obsolete|outdated|\bchange[ds]?\b|amendment|invalid|provisional|pending|\bstop\b|\bp\.?s\b|"
    r"(?:\bnot|n't) (?:be |to be |yet |go )?(?:process|proceed|ahead|final|valid|load|book|appl|act on|use\b)"
)


def speaks_of_notice(words: str) -> bool:
    """Tell whether the words name a notice's terms, or say that something is stopped or changed."""
    return bool(NOTICE_TERM.search(words) or WARNING_WORD.search(words))
