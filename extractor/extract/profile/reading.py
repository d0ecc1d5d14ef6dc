"""Reads the name, date and parties, and puts the profile together."""

import re
from collections.abc import Sequence
from decimal import Decimal

from extractor.extract.profile.grounds import likely_type, stated_traits, stated_type
from extractor.extract.profile.kinds import settle_traits, settle_type, telling_name
from extractor.language.tagging.sentence import Sentence
from extractor.model import PREAMBLE, Clause, Document, Instrument, Limit, Party, Profile
from extractor.structure.titles import CURRENT_TO, fund_name_in
from extractor.text.normalise import FULL_WIDTH_BRACKETS, normalise
from extractor.text.numerals import format_number, parse_number
from extractor.vocabulary import shape

_ROLES = {"manager": "管理人", "custodian": "托管人"}
_COMPANY = shape(r"[^:,。;]{2,40}?(?:公司|银行(?!股份|有限|\())", "某某银行股份有限公司")
_NUMERAL = "[0-9〇○OoΟ零一二三四五六七八九十]"
_DATE = shape(rf"({_NUMERAL}{{4}})年(?:({_NUMERAL}{{1,2}})月(?:({_NUMERAL}{{1,3}})日)?)?", "二〇二四年三月")
_FIELDS = {
    "name": shape(r"(?:基金|{signatory})?名称", "基金管理人名称"),
    "address": shape(r"{address_label}", "注册地址"),
    "representative": shape(r"{representative_label}", "法定代表人"),
    "licence": shape(r"[^:]*托管[^:]*{approval_label}", "托管业务批准文号"),
    "approval_number": shape(r"[^:]*文号", "批准设立文号"),
    "capital": shape(r"{capital_label}", "注册资本"),
}
_APPROVAL = shape(r"{approval_prefix}[^,;、和]*?号", "证监许可[2000]1号")
_CAPITAL = shape(
    r"(?P<digits>[0-9][0-9,.]*)(?P<scale>[万亿]?)|(?P<words>[零一二两三四五六七八九十百千万亿壹贰叁肆伍陆柒捌玖拾佰仟点]+)",
    "人民币1.5亿元",
)
_NAMED_IN_RECITALS = shape(
    r"《([^《》]{4,70}?基金(?:\([A-Z\-]+\))?)(?:基金合同|托管协议)》|拟{launching}(.{4,70}?基金)[的(;。]",
    "拟募集某某债券基金;",
)
_ON_COVER = {role: shape(name + r"(?:\([^()]*\))?:\n?([^:]+)", f"基金{name}:某某公司") for role, name in _ROLES.items()}
_POSTCODE = shape(r"\({postcode}?:?[0-9]{6}\)", "(邮编:100000)")
_PARTY_HEADING = shape(
    r"(?:[甲乙]方[:(]?)?(?:基金)?(管理人|托管人)\)?(?:\([^()]*\))?(?:$|:|{party_details})", "乙方:基金托管人"
)
_FOREIGN_CURRENCY = shape(r"{foreign_currency}", "1亿美元")


def read_profile(
    document: Document,
    sentences: Sequence[Sentence] = (),
    limits: Sequence[Limit] = (),
    instruments: Sequence[Instrument] = (),
) -> Profile:
    cover = normalise(document.cover)
    parties = tuple(filter(None, (_party(role, document, cover) for role in _ROLES)))
    names = {party.role: party.name for party in parties}
    fund_name = fund_name_in(cover) or _name_in_recitals(document)
    telling = telling_name(fund_name, names.get("manager"))
    fund_type, ground = settle_type(telling, stated_type(limits), likely_type(sentences, limits, instruments))
    traits, grounds = settle_traits(telling, fund_type, stated_traits(sentences, limits, instruments))
    return Profile(
        fund_name=fund_name.translate(FULL_WIDTH_BRACKETS),
        fund_type=fund_type,
        traits=traits,
        date=_date(cover) or _closing_date(cover),
        manager=names.get("manager"),
        custodian=names.get("custodian"),
        parties=parties,
        grounds=tuple(filter(None, (ground, *grounds))),
    )


def _name_in_recitals(document: Document) -> str:
    recitals = normalise("\n".join(clause.text for clause in document.clauses[:8]) + document.signature)
    named = _NAMED_IN_RECITALS.search(recitals)
    return named[named.lastindex or 0] if named else document.file_name.rpartition(".")[0] or document.file_name


def _date(cover: str) -> str | None:
    dates = [
        [parse_number(part) for part in match.groups() if part]
        for match in _DATE.finditer(CURRENT_TO.sub("", cover).partition("重要提示")[0])
    ]
    valid = [[int(part or 0) for part in parts] for parts in dates]
    valid = [
        parts
        for parts in valid
        if all(low <= part <= high for part, (low, high) in zip(parts, ((1997, 2100), (1, 12), (1, 31)), strict=False))
    ]
    return "-".join(f"{part:02}" for part in max(valid, key=len)) if valid else None


def _closing_date(cover: str) -> str | None:
    current = CURRENT_TO.search(cover)
    return _date(current["day"]) if current else None


def _party(role: str, document: Document, cover: str) -> Party | None:
    details, clause = _details(
        role, [clause for clause in document.clauses if clause.topic == "parties" and clause.path != PREAMBLE]
    )
    on_cover = _ON_COVER[role].search(cover)
    sources = (details.get("name"), on_cover[1].replace("\n", "") if on_cover else None)
    name = next((match[0] for source in sources if source and (match := _COMPANY.match(source))), details.get("name"))
    if not name:
        return None
    approval = details.get("licence") or details.get("approval_number")
    number = _APPROVAL.search(approval or "")
    return Party(
        role=role,
        name=name.translate(FULL_WIDTH_BRACKETS),
        clause=clause,
        address=_POSTCODE.sub("", details.get("address", "")).translate(FULL_WIDTH_BRACKETS) or None,
        representative=details.get("representative"),
        approval_number=number[0] if number else approval,
        capital=_capital(details.get("capital", "")),
    )


def _details(role: str, clauses: list[Clause]) -> tuple[dict[str, str], str | None]:
    """The labelled lines that follow the party's heading, up to the other party's."""
    details: dict[str, str] = {}
    current, path = None, None
    for clause in clauses:
        for line in re.split("[\n;。]", normalise(clause.text)):
            heading = _PARTY_HEADING.match(line)
            if heading or line.startswith("境外"):
                current = heading[1] if heading else None
            label, _, value = line.replace("|", ":").partition(":")
            if current == _ROLES[role] and value:
                field = next((name for name, pattern in _FIELDS.items() if pattern.fullmatch(label)), None)
                if field or heading:
                    details.setdefault(field or "name", value)
                    path = path or clause.path
    return details, path


def _capital(text: str) -> Decimal | None:
    match = _CAPITAL.search(text)
    if not match or _FOREIGN_CURRENCY.search(text):
        return None
    if match["words"]:
        numeral, scale = (match["words"][:-1], match["words"][-1]) if "点" in match["words"] else (match["words"], "")
    else:
        numeral, scale = match["digits"], match["scale"]
    value = parse_number(numeral)
    return value and Decimal(format_number(value * {"万": 10**4, "亿": 10**8}.get(scale, 1)))
