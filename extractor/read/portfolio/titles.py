"""The day and the fund that a table names above its header."""

import re
from datetime import date

from extractor.read.portfolio.tables import Table
from extractor.text.dates import DATE, parse_date
from extractor.vocabulary import shape

_A_DAY = re.compile(rf"(?<![0-9]){DATE}")
_OF_SOMETHING_ELSE = shape(r"(?:{signs_a_table}|导出|生成|成立)(?:日期?|时间)?:?$", "打印日期:")
_NAMES_THE_DAY = shape(r"日期:?$", "估值日期:")
_BETWEEN_NAMES = shape(r"[_:,;|]+|{table_title}|" + DATE, "某某基金_估值表")
_A_FUND = shape(r".{2,80}{product_ending}\)?[A-Z]?类?", "某某成长混合A")
_NO_NAME = shape(r"{any_product}", "证券投资基金")
_OWNERS = shape(r"[^_]+_+(?P<fund>[^_]+)_+专用表", "某某银行___某某一号___专用表")
_LONGEST_TITLE = 300
_SHORTEST_NAME = 2


def day_in(table: Table) -> date | None:
    """That of its rows, or else the one that a title calls its date, or else any in a title."""
    days = sorted({day for record in table.records if (day := table.day(record, "day"))})
    if len(days) > 1:
        raise table.refusal("several_days", first=days[0], second=days[1])
    text = "\t".join(title[:_LONGEST_TITLE] for title in table.titles)
    dated = [(text[max(found.start() - 12, 0) : found.start()].rstrip(), found[0]) for found in _A_DAY.finditer(text)]
    dated.sort(key=lambda each: not _NAMES_THE_DAY.search(each[0]))
    days += [day for before, words in dated if not _OF_SOMETHING_ELSE.search(before) and (day := parse_date(words))]
    return days[0] if days else None


def fund_in(titles: list[str]) -> str | None:
    titles = [title[:_LONGEST_TITLE] for title in titles]
    owned = [found["fund"] for title in titles if (found := _OWNERS.fullmatch(title))]
    named = [part for title in titles for part in _BETWEEN_NAMES.split(title) if _A_FUND.fullmatch(part)]
    return next((name for name in (*owned, *named) if len(_NO_NAME.sub("", name)) >= _SHORTEST_NAME), None)
