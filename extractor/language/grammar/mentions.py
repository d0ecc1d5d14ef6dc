"""Finds where a sentence names parties, and joins those that act together (基金管理人和基金托管人)."""

from dataclasses import dataclass

from extractor.language.tagging.sentence import Sentence
from extractor.vocabulary import shape

SIGNATORIES = ("manager", "custodian")

_JOINT = shape(
    r"…*(?:{both_or_either}|以及|{or}|{and}|[、/])(?:其所?{appointing}的?|{before_joined_party})?{standing}?的?",
    "或其委托的",
)
_PREFIX = shape(r"(?:{standing}|本?(?:基金)?托管(?:协议的?)?|本?协议的?)$", "由新任")
_AGENT_OF = shape(r"…*所?{appointing}的", "所指定的")
_BARE_FUND = shape(
    r"(?:^|(?<=[,:])|(?<=[若如且])|(?<=如果))该?基金(?:{fund_property}(?={fund_property_acts}))?(?={fund_acts})",
    "基金持有的股票",
)


@dataclass(frozen=True, slots=True)
class Mention:
    start: int
    end: int
    parties: tuple[str, ...]
    """Ids of parties, or `counterpart` for 对方, which only the subject can settle."""


def find_mentions(sentence: Sentence) -> list[Mention]:
    text = sentence.bare
    named = [(part.start, part.end, party) for part in sentence.parts if (party := part.meaning.party)]
    named += [(*match.span(), "fund") for match in _BARE_FUND.finditer(text)]
    mentions: list[Mention] = []
    for start, end, party in sorted(named):
        parties: tuple[str, ...] = SIGNATORIES if party == "both" else (party,)
        last = mentions[-1] if mentions else None
        if last and _AGENT_OF.fullmatch(text, last.end, start):  # 基金管理人指定的登记机构 is the registrar
            or_itself = last.parties if "或" in text[last.start : last.end] else ()
            mentions[-1] = Mention(last.start, end, tuple(dict.fromkeys((*or_itself, *parties))))
        elif last and _joins(text[last.end : start], last.parties, party):
            mentions[-1] = Mention(last.start, end, tuple(dict.fromkeys((*last.parties, *parties))))
        else:
            prefix = _PREFIX.search(text, max(start - 8, last.end if last else 0), start)
            mentions.append(Mention(prefix.start() if prefix else start, end, parties))
    return mentions


def _joins(gap: str, earlier: tuple[str, ...], party: str) -> bool:
    if not gap:
        return party == "both"
    if gap == "与" and party == "other":  # 与存款银行 names whom one deals with
        return False
    return "fund" not in (party, *earlier) and bool(_JOINT.fullmatch(gap))


def resolve(parties: tuple[str, ...], subject: tuple[str, ...]) -> tuple[str, ...]:
    """对方 is the other signatory, or each of them where the subject is both or neither."""
    others = tuple(party for party in SIGNATORIES if party not in subject) or SIGNATORIES
    return tuple(dict.fromkeys(p for party in parties for p in (others if party == "counterpart" else (party,))))
