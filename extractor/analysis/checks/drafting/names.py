"""Names of the parties and of the fund that differ between cover, recitals, body and signature page."""

import re
from collections.abc import Iterator

from extractor.analysis.checks.evidence import Flag, Passage, Reading, passage_at
from extractor.analysis.checks.phrasing import Words, named
from extractor.model import PREAMBLE, Party
from extractor.store.names import fund_key, institution_key
from extractor.text.normalise import NormalisedText, normalise
from extractor.vocabulary import shape

_ROLES = {"manager": "管理人", "custodian": "托管人"}
_COMPANY = r"(?P<name>(?!\(|{and})(?:(?!{beside_a_company})[^:,。;、|\n《》]){2,40}?公司)"
_LABELS = {
    role: rf"(?<!境外)(?<!境外资产)(?<![原新任]){word}(?:名称)?(?:\([^()\n]*\))?" for role, word in _ROLES.items()
}
_ON_COVER = {role: shape(_LABELS[role] + r":\n?" + _COMPANY, f"{word}:某某公司") for role, word in _ROLES.items()}
_SIGNED = {
    role: shape(_LABELS[role] + r"(?:{sealing}|[为是])?:?\n?" + _COMPANY, f"{word}盖章:某某公司")
    for role, word in _ROLES.items()
}
_IN_RECITALS = shape(
    "鉴于,?" + _COMPANY + r"拟?{acting_as}[^,;。\n]{0,200}?(?P<role>管理人|托管人)",
    "鉴于某某公司拟担任某某基金的托管人",
)
_AGREEMENT_TITLE = shape(
    r"《(?P<name>[^《》]{6,70}?基金(?:\([A-Za-z-]+\))?)之?托管协议》", "《某某证券投资基金托管协议》"
)
_TWO_COLUMNS = shape(r"管理人(?:\([^()]*\))?[:|\n]*(?:基金)?托管人", "基金管理人(盖章)|基金托管人(盖章)")
_PLACES = {"封面": "the cover", "签署页": "the signature page"}


def differing_names(reading: Reading) -> Iterator[Flag]:
    for party in reading.agreement.profile.parties:
        if party.role in _ROLES:
            yield from _party_differences(party, reading)
    fund_name = reading.agreement.profile.fund_name
    for passage in _found(_AGREEMENT_TITLE, reading.document.signature, "签署页"):
        if fund_key(passage.focus) != fund_key(fund_name):
            zh = f"基金名称不一致：签署页为“{passage.focus}”，封面为“{fund_name}”。"
            en = f"The fund is “{passage.focus}” on the signature page, but “{fund_name}” on the cover."
            about = (fund_key(passage.focus),)
            yield Flag(rule="fund_name", severity="error", message=Words(zh, en), about=about, passage=passage)


def _party_differences(party: Party, reading: Reading) -> Iterator[Flag]:
    role, reported = named("parties", party.role), {fund_key(party.name)}
    home = (
        Words(reading.citation(party.clause), f"clause {party.clause}") if party.clause else Words("封面", "the cover")
    )
    for passage in _mentions(party.role, reading):
        if (key := fund_key(passage.focus)) in reported:
            continue
        reported.add(key)
        place = Words(passage.part or "前言", _PLACES.get(passage.part, "the recitals"))
        zh = f"{role.zh}名称不一致：{place.zh}为“{passage.focus}”，{home.zh}为“{party.name}”。"
        en = f"The {role.en.lower()} is “{passage.focus}” in {place.en}, but “{party.name}” in {home.en}."
        is_same_company = institution_key(passage.focus) == institution_key(party.name)
        yield Flag(
            rule="party_name",
            severity="warning" if is_same_company else "error",
            message=Words(zh, en),
            about=(party.role, key),
            passage=passage,
        )


def _mentions(role: str, reading: Reading) -> Iterator[Passage]:
    # A prospectus's cover runs on into its text, where former and foreign custodians are named too.
    yield from list(_found(_ON_COVER[role], reading.document.cover, "封面"))[:1]
    if recitals := reading.clauses.get(PREAMBLE):
        view = reading.views[PREAMBLE]
        for match in _IN_RECITALS.finditer(view.text):
            if match["role"] == _ROLES[role]:
                yield passage_at(recitals, *view.original_span(*match.span("name")))
    # Two labels in a row head two columns, and the name after them is not the second one's.
    if not _TWO_COLUMNS.search(normalise(reading.document.signature)):
        yield from _found(_SIGNED[role], reading.document.signature, "签署页")


def _found(pattern: re.Pattern[str], text: str, part: str) -> Iterator[Passage]:
    view = NormalisedText(text)
    for match in pattern.finditer(view.text):
        yield Passage(part=part, quote=view.original_text(*match.span()), focus=view.original_text(*match.span("name")))
