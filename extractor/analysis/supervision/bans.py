"""A ban of the investment scope is a cap of nothing on what it names."""

from dataclasses import fields, replace
from decimal import Decimal

from extractor.analysis.supervision.results import BANNED, Tested
from extractor.analysis.supervision.verdicts import Judge
from extractor.extract.limits.formula.typed import read_line
from extractor.model import Fact, Instrument, Limit, Measure
from extractor.text.normalise import normalise
from extractor.vocabulary import label, shape

_PROVISO = shape(r"(?:^|,)(?P<proviso>[^,]*除外)$", "纯债部分除外")
_BELOW = shape(r"(?<![及或)])以下(?!\()", "AA+以下")
_OF, _WITHOUT_THE_GRADE = "的", "以下(不含)"


def tested_ban(judge: Judge, ban: Instrument) -> Tested:
    # A reviewer who changed the instrument has not changed the words.
    named = label("instruments", ban.instrument, "zh") if ban.review in ("corrected", "added") else ban.focus
    whole = _test(judge, ban, named)
    if whole.status == "not_understood":
        return replace(whole, status="needs_data", needs=("unshown",), remarks=(), measure=None)
    if not ban.qualifier:
        return whole
    words = normalise(ban.qualifier)
    proviso = _PROVISO.search(words)
    described = (words[: proviso.start()] if proviso else words).removesuffix(_OF)
    line = f"{described}{_OF * bool(described)}{named}" + (f"({proviso['proviso']})" if proviso else "")
    # Agreements differ on whether AA+以下 takes in AA+, so both readings must agree.
    wide, narrow = _test(judge, ban, line), _test(judge, ban, _BELOW.sub(_WITHOUT_THE_GRADE, line))
    if wide.status == narrow.status != "not_understood":
        return narrow
    if whole.status != "breached":
        return whole
    unread = replace(judge.untested(_as_limit(ban, None)), instrument=ban.instrument)
    return replace(unread, remarks=("narrowed_ban",), doubtful=whole.counted)


def _test(judge: Judge, ban: Instrument, holdings: str) -> Tested:
    measure = read_line(f"{holdings}÷{label('holdings', 'nav', 'zh')}", "percent")
    return replace(judge.test(_as_limit(ban, measure)), instrument=ban.instrument)


def _as_limit(ban: Instrument, measure: Measure | None) -> Limit:
    evidence = {field.name: getattr(ban, field.name) for field in fields(Fact)}
    return Limit(
        **evidence,
        concept=BANNED,
        comparator="<=",
        value=Decimal(0),
        unit="percent",
        base="nav",
        scope="fund",
        measure=measure,
    )
