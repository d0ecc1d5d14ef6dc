"""Finds the fund's name in a document's title."""

from extractor.vocabulary import shape

_SERIAL = "(?:[0-9]{1,3}|[一二三四五六七八九十]{1,3})"
_ROMAN = r"(?:[Ⅰ-Ⅻ]|[IVX]{1,4}(?![A-Za-z]))"
_SERIES = f"(?:第?{_SERIAL}[期号]|{_ROMAN}[期号]?)"
_ENDING = "(?:基金(?!管理|中基金)|资产管理计划)"
_AFTER_ENDING = rf"(?:(?:发起式)?联接基金|\([A-Za-z\-]{{2,12}}\)|\({_SERIES}\)|[\-之]?{_SERIES})*"
# After 招募说明书 a number counts its updates, but an agreement has none.
_KIND = shape(rf"托管协议(?P<series>\(第?{_SERIAL}期\))|{{kind_in_title}}|\n", "某某基金托管协议(二期)")
# A name can begin with its manager's, which ends in 基金 too, and a logo can repeat that.
_MANAGERS_BRAND = r"(?:(?!{before_fund}基金).){2,6}基金(?=[^()]{2,60}?(?:投资基金|资产管理计划))"
_FUND_NAME = shape(
    r"(?:\([^()]*\))?(?:.{2,30}?有限(?:责任)?公司)?(?:关于(?:修改|修订|变更)?)?《?(?:(?P<logo>.{2,6})基金(?=(?P=logo)))?"
    rf"(?P<name>(?:{_MANAGERS_BRAND})?.{{2,70}}?{_ENDING}{_AFTER_ENDING})",
    "某某混合型证券投资基金(LOF)(二期)",
)
CURRENT_TO = shape(
    r"(?:所载|更新)内容的?截[止至]日?期?[为:]?(?P<day>[0-9]{4}年[0-9]{1,2}月(?:[0-9]{1,2}日)?)",
    "所载内容截止日为2024年3月1日",
)
"""How a prospectus dates itself in its foreword."""
_NOT_THE_NAME = shape(rf".*(?:公司|[。\]】])$|.*:|(?!\({_SERIES}\)$)\([^A-Z]*\)$|[与之]$", "某某基金管理有限公司")


def fund_name_in(cover: str) -> str | None:
    """Of normalised text. The title can be broken over lines anywhere, and stands among parties and dates."""
    lines = ("\n" if _NOT_THE_NAME.match(line) and not _KIND.search(line) else line for line in cover.split("\n"))
    pieces = _KIND.split("".join(lines))
    for title, series in zip(pieces[::2], [*pieces[1::2], None], strict=True):
        if match := _FUND_NAME.match(title):
            return match["name"] + (series if series and series not in match["name"] else "")
    return None
