"""Codes and short names in a file's name, as in 513999_某某科技_招募说明书.pdf. Six digits are often something else."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from extractor.extract.aliases.short_names import short_name
from extractor.model import Alias
from extractor.text.normalise import normalise
from extractor.vocabulary import shape

_LAST_YEAR = 2040
_EARLIEST_WITHOUT_A_DATE = 2010
_SIX_DIGITS = shape(
    r"(?i)(?:(?P<before>(?<![a-z0-9])(?:sh|sz|of)\.?|代码[:_\-]?)|(?<![a-z0-9])|(?<=ETF|LOF))(?P<code>[0-9]{6})"
    r"(?:(?P<after>\.(?:of|sh|sz))(?![a-z])|(?![a-z0-9]))",
    "005999.OF",
)
_NUMBERS_SOMETHING_ELSE = shape(r"(?i)(?:{numbers_a_file}|{numbers_another_thing})[_\-.:#(]*$", "扫描件_")
_COUNTS = shape(r"[号期次份]", "号")
_AFTER_A_DAY = shape(r"(?:20)?[0-9]{2}[_\-.年]?[01][0-9][_\-.月]?[0-3][0-9]日?[_\-T]?$", "2024-03-01_")
_TIME = re.compile("(?:[01][0-9]|2[0-3])[0-5][0-9][0-5][0-9]")
_MONTH = re.compile("(?P<year>20[0-9]{2})(?:0[1-9]|1[0-2])")
_DAY = re.compile("(?P<year>[0-9]{2})(?:0[1-9]|1[0-2])(?:0[1-9]|[12][0-9]|3[01])")
_NEXT_PART = re.compile(r"[_\-]+(?P<words>[^_\-:]+)[_\-]")


def aliases_in_file_name(file_name: str, fund_name: str, date: str | None) -> Iterator[Alias]:
    """`date` is the document's. A file is not named for a day long before it, so 161005 is then a code."""
    name = normalise("_".join(PurePath(file_name).name.split()))
    earliest = int(date[:4]) - 1 if date else _EARLIEST_WITHOUT_A_DATE
    for found in _SIX_DIGITS.finditer(name):
        if _is_a_code(found, earliest):
            yield Alias(kind="code", name=found["code"], found_in="file_name", quote=file_name)
            part = _NEXT_PART.match(name, found.end())
            if part and (text := short_name(part["words"], fund_name, is_sure=False)):
                yield Alias(kind="short_name", name=text, found_in="file_name", quote=file_name)


def _is_a_code(found: re.Match[str], earliest_year: int) -> bool:
    code, before = found["code"], found.string[: found.start()]
    if _NUMBERS_SOMETHING_ELSE.search(before) or _COUNTS.match(found.string, found.end()) or code == "000000":
        return False
    if found["before"] or found["after"]:
        return True
    if _AFTER_A_DAY.search(before) and _TIME.fullmatch(code):
        return False
    years = (2000 + int(each["year"][-2:]) for each in (_MONTH.fullmatch(code), _DAY.fullmatch(code)) if each)
    return not any(earliest_year <= year <= _LAST_YEAR for year in years)
