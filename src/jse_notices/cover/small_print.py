"""Recognises small print: what a firm's mail server, or a PDF portfolio's front page, says about the message itself.

Every firm words it differently, so it is known by its topics. Each clause has to keep to them.
"""

import regex

from jse_notices.cover import forms
from jse_notices.values.dates import DATE

_TOPIC = regex.compile(
    r"\b(?:intended (?:only |solely )?(?:recipient|for)|addressee|virus|malware|phishing|liability|disclaim|"
    r"(?:un)?subscri(?:be|ption)|mailing list|privacy|personal (?:information|data)|copyright|rights reserved|"
    r"(?:notify|contact|inform|recogni[sz]e|know|trust) the sender|(?:financial|investment|legal) advice|"
    r"(?:views|opinions)\b.{0,40}\b(?:expressed|those of)|"
    r"regist(?:ered (?:in|office|credit)|ration n)|regulated by|financial services provider|"
    r"(?:outside|external to) (?:of )?(?:the|your|our) (?:organi[sz]ation|company)|external (?:sender|e-?mail|source)|"
    r"before printing|consider the environment|archived by|distribution list|"
    r"your preferences|often get e-?mail|learn why this is important|"
    r"receiv\w+ (?:this|it) .{0,25}(?:because|in error)|PDF portfolio|supports? portfolios|adobe reader|acrobat)",
    regex.I,
)
# These can as well be said of a dividend, so one of them alone does not make small print.
_WEAK_TOPIC = regex.compile(
    r"\b(?:confidential|privileged|(?:un)?authori[sz]ed|liable|prohibited|monitored|intercepted|terms and conditions)",
    regex.I,
)
# With a word for the message, these do. "This e-mail is not authorised" and "confidential estimates" are left out.
_SAID_OF_MESSAGE = regex.compile(
    r"\b(?:(?:confidential|privileged)(?! (?!and|or|information|to)\w)|unauthori[sz]ed (?:use|access)|liable|"
    r"prohibited|monitored|intercepted|terms and conditions)\b",
    regex.I,
)
_MESSAGE = regex.compile(r"\b(?:e-?mail|message|communication|recipient|sender|unsubscribe|disclaimer)", regex.I)
# A mail server puts its warning about an outside sender above the message.
_BANNER = regex.compile(r"\b(?:caution|external|outside|often get|click links|the content is safe)\b", regex.I)
_TRADING = regex.compile(
    r"\b(?:trad(?:e|es|ing)|contracts|positions?|futures|options|shares|members|holders)\b", regex.I
)
_SUPPOSITION = regex.compile(r"\b(?:if|should|unless)\b.{0,200}\b(?:receiv|recipient|addressee|wish)", regex.I)
_STRAY_COPY = regex.compile(r"\b(?:delete|destroy|disclose|disseminate)\b(?!.*\battached)", regex.I)
_PAST_TENSE = regex.compile(r"\b(?:was|were|had|did|has)\b", regex.I)
_TIMING = regex.compile(r"\b(?:until|till|once|yet|instead)\b|(?<!\w)R ?\d+[.,]\d\d", regex.I)
_CLAUSE_START = regex.compile(
    r";|\s[-–—]\s|\b(?:but|however|although|so|because|since)\b(?! not limited| you| your)|"
    r"\band (?=(?:is|was|for|\w+s (?:an?|the))\b)|, which\b|"
    r"(?:[,:]|\band|\bas) (?=(?:the|this|it|they|we|I)\b(?: \w+){0,2} (?:is|are|was|were|has|have|will)\b|"
    r"do not|don't)",
    regex.I,
)
_CLASSIFICATION = regex.compile(r"\W*(?:strictly |private (?:and|&) )?(?:confidential|privileged)\W*", regex.I)
_FEWEST_WORDS_AFTER_LABEL = 7


def has_legal_topic(words: str) -> bool:
    return bool(_TOPIC.search(words) or _WEAK_TOPIC.search(words))


def is_legal_paragraph(sentences: list[str]) -> bool:
    """Tell whether several of the sentences are on legal topics, or one supposes a stray copy."""
    return sum(map(has_legal_topic, sentences)) > 1 or any(map(_SUPPOSITION.search, filter(_TOPIC.search, sentences)))


def opens_footer(line: str) -> bool:
    """Tell whether a line is small print of the kind that stands below a message."""
    return bool(_MESSAGE.search(line) and has_legal_topic(line)) and not _BANNER.search(line)


def is_small_print(sentence: str, is_among_more: bool) -> bool:
    """Tell whether a sentence is small print. `is_among_more` says that it stands in a legal paragraph."""
    if _CLASSIFICATION.fullmatch(sentence):
        return True
    if forms.NOTICE_TERM.search(sentence) or _TIMING.search(sentence) or DATE.search(sentence):
        return False
    # "Trading is prohibited on that day" and "The payment was not authorised" only sound like small print.
    if not _MESSAGE.search(sentence) and (_TRADING.search(sentence) or _PAST_TENSE.search(sentence)):
        return False
    if len(sentence.split()) < _FEWEST_WORDS_AFTER_LABEL and ":" in sentence:
        return False
    if not _is_on_topic(sentence, is_among_more):
        return False
    # "If you received this in error, disregard it" is about a stray copy, and so is the rest of that sentence.
    supposition = _SUPPOSITION.search(sentence)
    if supposition is None and forms.WARNING_WORD.search(sentence):
        return False
    clauses = _CLAUSE_START.split(sentence[: supposition.end()] if supposition else sentence)
    clauses += regex.split(r"(?i);|\s[-–—]\s|\bhowever\b", sentence[supposition.end() :])[1:] if supposition else []
    return all(_keeps_to_topic(clause) for clause in clauses)


def _is_on_topic(sentence: str, is_among_more: bool) -> bool:
    weak = _WEAK_TOPIC.findall(sentence)
    if _TOPIC.search(sentence) or len(weak) > 1:
        return True
    if is_among_more:
        return bool(weak or _STRAY_COPY.search(sentence) or _SUPPOSITION.search(sentence))
    return bool(_MESSAGE.search(sentence) and _SAID_OF_MESSAGE.search(sentence))


def _keeps_to_topic(clause: str) -> bool:
    if has_legal_topic(clause) or _STRAY_COPY.search(clause) or _SUPPOSITION.search(clause):
        return True
    if _MESSAGE.search(clause) and not forms.STATEMENT.search(clause):
        return True
    return forms.WORDS.issuperset(regex.findall(r"\w+", forms.PHRASE.sub(" ", clause).lower()))
