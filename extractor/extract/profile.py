"""The profile: which fund this is, of what type and date, and who its parties are."""

import re
from decimal import Decimal

from extractor.language.tagging.recipes import by_pattern, patterns_of
from extractor.model import PREAMBLE, Clause, Document, Party, Profile
from extractor.text.normalise import normalise
from extractor.text.numerals import format_number, parse_number

_ROLES = {"manager": "管理人", "custodian": "托管人"}
_DOCUMENT_KIND = re.compile(r"托管协议|招募说明书|\n")
_FUND_NAME = re.compile(
    r"(?:.{2,30}?有限(?:责任)?公司)?(?:关于|《)?"
    r"(?P<name>.{2,70}?(?:基金(?!管理|中基金)|资产管理计划)(?:(?:发起式)?联接基金|\([A-Za-z\-]{2,12}\))*)"
)
_NOT_THE_NAME = re.compile(r".*(?:公司|[。\]】])$|.*:|\([^A-Z]*\)$|[与之]$")
_COMPANY = re.compile(r"[^:,。;]{2,40}?(?:公司|银行(?!股份|有限|\())")
_NUMERAL = "[0-9〇○OoΟ零一二三四五六七八九十]"
_DATE = re.compile(rf"({_NUMERAL}{{4}})年(?:({_NUMERAL}{{1,2}})月(?:({_NUMERAL}{{1,3}})日)?)?")
_FIELDS = {
    "name": r"(?:基金)?(?:管理人|托管人)?名称",
    "address": r"住所地?|注册地址?|注册住所|地址",
    "representative": r"法定代表人|法人代表|负责人",
    "licence": r"[^:]*托管[^:]*(?:文号|批文)",
    "approval_number": r"[^:]*文号",
    "capital": r"注册资[本金]",
}
_APPROVAL = re.compile(r"(?:证监(?!会)|银监?复|银发|国发)[^,;、和]*?号")
_CAPITAL = re.compile(
    r"(?P<digits>[0-9][0-9,.]*)(?P<scale>[万亿]?)|(?P<words>[零一二两三四五六七八九十百千万亿壹贰叁肆伍陆柒捌玖拾佰仟点]+)"
)
_FULL_WIDTH_BRACKETS = str.maketrans("()", "（）")


def read_profile(document: Document) -> Profile:
    cover = normalise(document.cover)
    parties = tuple(filter(None, (_party(role, document, cover) for role in _ROLES)))
    names = {party.role: party.name for party in parties}
    fund_name = _fund_name(cover, document)
    traits = [trait for trait, pattern in patterns_of("fund_traits").items() if pattern.search(fund_name)]
    if "qdii" not in traits and sum(normalise(clause.text).count("境外托管") for clause in document.clauses) >= 3:
        traits.insert(0, "qdii")
    return Profile(
        fund_name=fund_name.translate(_FULL_WIDTH_BRACKETS),
        fund_type=by_pattern("fund_types", fund_name) or "other",
        traits=tuple(traits),
        date=_date(cover),
        manager=names.get("manager"),
        custodian=names.get("custodian"),
        parties=parties,
    )


def _fund_name(cover: str, document: Document) -> str:
    """The title can be broken over lines anywhere, and stands among parties, dates and the kind of document."""
    lines = (
        "\n" if _NOT_THE_NAME.match(line) and not _DOCUMENT_KIND.search(line) else line for line in cover.split("\n")
    )
    for title in _DOCUMENT_KIND.split("".join(lines)):
        if match := _FUND_NAME.match(re.sub(r"^\([^()]*\)", "", title)):
            return match["name"]
    recitals = normalise("\n".join(clause.text for clause in document.clauses[:8]) + document.signature)
    named = re.search(
        r"《([^《》]{4,70}?基金(?:\([A-Z\-]+\))?)(?:基金合同|托管协议)》|拟(?:募集发行|募集|担任)(.{4,70}?基金)[的(;。]",
        recitals,
    )
    return named[named.lastindex or 0] if named else document.file_name.rpartition(".")[0] or document.file_name


def _date(cover: str) -> str | None:
    dates = [
        [parse_number(part) for part in match.groups() if part]
        for match in _DATE.finditer(cover.partition("重要提示")[0])
    ]
    valid = [[int(part or 0) for part in parts] for parts in dates]
    valid = [
        parts
        for parts in valid
        if all(low <= part <= high for part, (low, high) in zip(parts, ((1997, 2100), (1, 12), (1, 31)), strict=False))
    ]
    return "-".join(f"{part:02}" for part in max(valid, key=len)) if valid else None


def _party(role: str, document: Document, cover: str) -> Party | None:
    details, clause = _details(
        role, [clause for clause in document.clauses if clause.topic == "parties" and clause.path != PREAMBLE]
    )
    on_cover = re.search(rf"{_ROLES[role]}(?:\([^()]*\))?:\n?([^:]+)", cover)
    sources = (details.get("name"), on_cover[1].replace("\n", "") if on_cover else None)
    name = next((match[0] for source in sources if source and (match := _COMPANY.match(source))), details.get("name"))
    if not name:
        return None
    approval = details.get("licence") or details.get("approval_number")
    number = _APPROVAL.search(approval or "")
    return Party(
        role=role,
        name=name.translate(_FULL_WIDTH_BRACKETS),
        clause=clause,
        address=re.sub(r"\((?:邮政编码|邮编)?:?[0-9]{6}\)", "", details.get("address", "")).translate(
            _FULL_WIDTH_BRACKETS
        )
        or None,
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
            heading = re.match(
                r"(?:[甲乙]方[:(]?)?(?:基金)?(管理人|托管人)\)?(?:\([^()]*\))?(?:$|:|名称|简况|概况|基本情况)", line
            )
            if heading or line.startswith("境外"):
                current = heading[1] if heading else None
            label, _, value = line.replace("|", ":").partition(":")
            if current == _ROLES[role] and value:
                field = next((name for name, pattern in _FIELDS.items() if re.fullmatch(pattern, label)), None)
                if field or heading:
                    details.setdefault(field or "name", value)
                    path = path or clause.path
    return details, path


def _capital(text: str) -> Decimal | None:
    match = _CAPITAL.search(text)
    if not match or re.search("美元|港[币元]|欧元", text):
        return None
    if match["words"]:
        numeral, scale = (match["words"][:-1], match["words"][-1]) if "点" in match["words"] else (match["words"], "")
    else:
        numeral, scale = match["digits"], match["scale"]
    value = parse_number(numeral)
    return value and Decimal(format_number(value * {"万": 10**4, "亿": 10**8}.get(scale, 1)))
