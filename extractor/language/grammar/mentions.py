"""Finds where a sentence names parties, and joins those that act together (基金管理人和基金托管人)."""

from dataclasses import dataclass

from extractor.language.tagging.sentence import Sentence
from extractor.vocabulary import shape

SIGNATORIES = ("manager", "custodian")

_JOINT = shape(
    r"…*(?:{both_or_either}|以及|{or}|、?{and}|[、/])(?:其所?{appointing}的?|{before_joined_party})?{standing}?的?",
    "或其委托的",
)
_PREFIX = shape(r"(?:{standing}|本?(?:基金)?托管(?:协议的?)?|本?协议的?)$", "由新任")
_AGENT_OF = shape(r"…*所?{appointing}的", "所指定的")
_BARE_FUND = shape(
    r"(?=[该基])(?:^|(?<=[,:若如且])|(?<=如果))该?基金(?:{fund_property}(?={fund_property_acts}))?(?={fund_acts})",
    "基金持有的股票",
)
_FUND_MAY_ACT = shape(r"基金(?:{fund_property}{fund_property_acts}|{fund_acts})", "基金持有的股票")
_FUND_BEARS = shape(r"(?<=由)本?基金{fund_property}?(?=(?:自行)?{bearing})", "由基金财产承担")
_UNLISTED_PARTY = shape(
    r"(?:(?<=由)(?![于此])[^,由的]{0,12}?|(?<=指定的|委托的|聘请的|授权的)[^,由的]{0,6}?|(?:^|(?<=[,:的]))(?!(?:{adverb}|不)*{preposition}|{supposing})[^,由的、]{0,10}?(?={party_noun}…*{adverb}*{party_modal}))"
    r"{party_noun}",
    "由开户机构",
)
_PRONOUN_AS_AGENT = shape(
    r"(?<=由)其(?=(?:自行|{adverb})*(?:{bearing}|{compensating}|{at_own_cost}|负责)(?!的))", "由其自负"
)
_PARTY_NOUN = shape(r"{party_noun}", "开户机构")
_PICKS_ONE_OUT = shape(r"(?<!协议)(?<!合同)(?<!…)(?<![有相]关)的(?:{relevant}|直接)*$", "获得利益的")


@dataclass(frozen=True, slots=True)
class Mention:
    start: int
    end: int
    parties: tuple[str, ...]
    """Ids of parties, or `counterpart` (对方) or `same` (该方), which only the subject can settle."""


def find_mentions(sentence: Sentence) -> list[Mention]:
    text = sentence.bare
    named = [(part.start, part.end, party) for part in sentence.parts if (party := part.meaning.party)]
    if _FUND_MAY_ACT.search(text):
        named += [(*match.span(), "fund") for match in _BARE_FUND.finditer(text)]
    named += _unlisted(text, named)
    mentions: list[Mention] = []
    for start, end, party in sorted(named):
        if party == "both" and text[start:end] == "当事人" and _PICKS_ONE_OUT.search(text, max(start - 8, 0), start):
            party = "other"
        parties: tuple[str, ...] = SIGNATORIES if party == "both" else (party,)
        if text[start:end] == "其":  # It stands for the party that opens its phrase, if one does.
            parties = next((m.parties for m in mentions if m.start == text.rfind(",", 0, start) + 1), parties)
        last = mentions[-1] if mentions else None
        if last and _AGENT_OF.fullmatch(text, last.end, start):  # 基金管理人指定的登记机构 is the registrar
            or_itself = last.parties if "或" in text[last.start : last.end] else ()
            mentions[-1] = Mention(last.start, end, tuple(dict.fromkeys((*or_itself, *parties))))
        elif last and _joins(text[last.end : start], last.parties, party):
            mentions[-1] = Mention(last.start, end, tuple(dict.fromkeys((*last.parties, *parties))))
        else:
            opens_phrase = not start or text[start - 1] == ","
            prefix = None if opens_phrase else _PREFIX.search(text, max(start - 8, last.end if last else 0), start)
            mentions.append(Mention(prefix.start() if prefix else start, end, parties))
    return mentions


def _unlisted(text: str, named: list[tuple[int, int, str]]) -> list[tuple[int, int, str]]:
    """A noun such as 机构 or 方 names a party where it stands as an agent, or before a modal."""
    found = [(*match.span(), "fund") for match in _FUND_BEARS.finditer(text)] if "由" in text else []
    found += [(*match.span(), "same") for match in _PRONOUN_AS_AGENT.finditer(text)] if "由其" in text else []
    if _PARTY_NOUN.search(text):
        found += [(*match.span(), "other") for match in _UNLISTED_PARTY.finditer(text)]
    return [new for new in found if not any(start < new[1] and new[0] < end for start, end, _ in named)]


def _joins(gap: str, earlier: tuple[str, ...], party: str) -> bool:
    if not gap:
        return party == "both" or earlier == (party,) == ("other",)
    if gap == "与" and party == "other":  # 与存款银行 names whom one deals with
        return False
    return "fund" not in (party, *earlier) and bool(_JOINT.fullmatch(gap))


def resolve(parties: tuple[str, ...], subject: tuple[str, ...]) -> tuple[str, ...]:
    """对方 is the other signatory, or each of them where the subject is both or neither. 该方 is the subject."""
    if len(parties) == 1 and parties[0] not in ("counterpart", "same"):
        return parties
    meant = {
        "counterpart": tuple(party for party in SIGNATORIES if party not in subject) or SIGNATORIES,
        "same": subject or SIGNATORIES,
    }
    return tuple(dict.fromkeys(each for party in parties for each in meant.get(party, (party,))))
