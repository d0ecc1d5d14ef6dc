"""What the body of an agreement says of its fund's type and traits: by its limits, its scope and its own words."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from extractor.language.tagging.recipes import by_pattern
from extractor.language.tagging.sentence import Sentence
from extractor.model import Fact, Ground, Holdings, Instrument, Limit
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, shape
from extractor.vocabulary.holdings import is_within

_MAIN_SHARE = 80
"""The share of its assets that gives a fund its type (运作办法, article 30)."""
_LONGEST_MONEY_MATURITY = 180
"""In days. It was the cap before 2016, and no other type of fund but short bond funds states one."""
_WHOLE_FUND = ("nav", "total_assets")
# For each type, the kinds of holding that its floor may count. The narrow stand before the broad.
_MAIN_HOLDINGS = {
    "feeder": ("target_etf",),
    "fund_of_funds": ("fund_units",),
    "reit": ("infrastructure_abs",),
    "commodity": ("spot_gold", "commodity_futures", "gold_etf"),
    "bond": ("bond", "fixed_income", "interbank_cd", "bond_fund"),
    "equity": ("equity", "stock", "preferred_stock", "depositary_receipt", "stock_fund", "equity_fund", "etf"),
}
_TRAIT_HOLDINGS = {"interbank_cd_index": ("interbank_cd",), "convertible": ("convertible", "exchangeable")}
# A formula counts an index's constituents as securities, whatever they are.
_CONSTITUENTS = {"equity": shape(r"成[份分]股", "成份股"), "bond": shape(r"成[份分]国?债", "成份债券")}
_CALLS_ITSELF = shape(
    r"(?:^本基金(?:的?(?:类别|类型))?(?:为|是|属于)|^基金的?(?:类别|类型)[:为])(?P<kind>(?:(?!{instruments.target_etf}|投资于)[^,;。的]){1,30}基金)(?:[,;。(]|$)",
    "本基金为债券型基金,",
)
_SAMPLES = shape(r"{adopting}[^,;。]{0,12}抽样", "主要采用抽样复制")
_REPLICATES = shape(r"(?<![不未法以])(?:采用|采取|使用)[^,;。]{0,4}完全复制", "采用完全复制法")
# Of the whole fund: any fund may carry its deposits and repos so.
_AT_AMORTISED_COST = shape(
    r"^本基金(?:(?!{carried_at_cost})[^;。]){0,30}(?:{adopting}|以|按照?)[“\"]?摊余成本", "本基金的估值采用摊余成本法"
)
_ONLY_A_CASE = shape(
    r"{supposing}|情[况形]下|无法|必要时|可以?(?:适当|酌情)?{adopting}|[不未][再得]?(?:{adopting}|以|按)", "也可采用"
)
_GLIDES = shape(r"{glide_path}", "下滑曲线")
_BOUGHT_OUTRIGHT = shape(r"直接|主动|二级市场|买入", "不从二级市场买入股票")
_FROM_CONVERSION = shape(r"{converting}", "转股所得的股票")
_ONLY_FROM_CONVERSION = shape(r"\((?:仅|只|限|指)[^()]*{converting}", "(仅限转股所得)")


def stated_type(limits: Sequence[Limit]) -> Ground | None:
    """The type that the limits settle, whatever the fund is called."""
    by_type = {kind: limit for limit in reversed(limits) if (kind := _type_of_floor(limit))}
    # A feeder and a fund of funds also state what they hold through the funds, as a floor on stocks or bonds.
    for kind in _MAIN_HOLDINGS:
        if kind in by_type:
            return _ground(kind, by_type[kind])
    for limit in limits:
        if limit.concept == "average_maturity" and _is_cap(limit) and _figure(limit) <= _LONGEST_MONEY_MATURITY:
            return _ground("money", limit) if limit.unit == "day" else None
    # Too many stocks for a bond fund, and too few for an equity fund.
    between = (each for each in _stock_limits(limits) if 100 - _MAIN_SHARE < _figure(each) < _MAIN_SHARE)
    return next((_ground("mixed", limit) for limit in between), None)


def likely_type(
    sentences: Sequence[Sentence], limits: Sequence[Limit], instruments: Sequence[Instrument]
) -> Ground | None:
    """For a fund whose name and limits leave the type open: what it calls itself, or what its scope leaves it to be."""
    for sentence in sentences:
        if (called := _CALLS_ITSELF.match(sentence.text)) and (kind := by_pattern("fund_types", called["kind"])):
            return _said(kind, sentence)
    allowed = {each.instrument: each for each in reversed(instruments) if each.status == "allowed"}
    if "target_etf" in allowed:
        return _ground("feeder", allowed["target_etf"])
    if cap := next((each for each in _stock_limits(limits) if _is_cap(each) and _figure(each) >= _MAIN_SHARE), None):
        return _ground("mixed", cap)
    # A money fund may hold no stocks either, but neither may it hold these.
    beyond_money = allowed.keys() & {"convertible", "exchangeable", "bond_futures", "credit_derivative"}
    ban = _ban_on_stocks(instruments)
    bonds = [each for name, each in allowed.items() if "bond" in (name, entries("instruments")[name].group)]
    if bonds and "stock" not in allowed and any(each.concept == "index_constituents" for each in limits):
        return _ground("bond", bonds[0])
    return _ground("bond", ban) if ban and beyond_money else None


def stated_traits(
    sentences: Sequence[Sentence], limits: Sequence[Limit], instruments: Sequence[Instrument]
) -> Iterator[Ground]:
    """All that the text shows, also those that a fund of this type cannot have."""
    for limit in filter(_is_main_floor, limits):
        if limit.concept == "index_constituents":
            yield _ground("index", limit)
        yield from (_ground(trait, limit) for trait, kinds in _TRAIT_HOLDINGS.items() if _counts_only(limit, kinds))
    periods = {limit.period: limit for limit in reversed(limits)}
    if {"open_period", "closed_period"} <= periods.keys():
        yield _ground("periodic_open", periods["open_period"])
    if bought := _stocks_bought(limits, instruments):
        yield _ground("secondary_bond", bought)
    yield from _traits_in_words(sentences)
    if abroad := next((limit for limit in limits if limit.concept == "non_mou_markets"), None):
        yield _ground("qdii", abroad)


def _traits_in_words(sentences: Sequence[Sentence]) -> Iterator[Ground]:
    abroad = [sentence for sentence in sentences if "境外托管" in sentence.text]
    if sum(sentence.text.count("境外托管") for sentence in abroad) >= 3:
        yield _said("qdii", abroad[0])
    # A fund that replicates in full keeps sampling for when it cannot.
    replicates = any(_holds_as_a_rule(_REPLICATES.search(each.text), each) for each in sentences)
    for sentence in sentences:
        if not replicates and _holds_as_a_rule(_SAMPLES.search(sentence.text), sentence):
            yield _said("sampling", sentence)
        if _holds_as_a_rule(_AT_AMORTISED_COST.match(sentence.text), sentence):
            yield _said("amortised_cost", sentence)
        if _GLIDES.search(sentence.text):
            yield _said("target_date", sentence)


def _holds_as_a_rule(said: re.Match[str] | None, sentence: Sentence) -> bool:
    return said is not None and not _ONLY_A_CASE.search(sentence.text, 0, said.end())


def _type_of_floor(limit: Limit) -> str | None:
    if not _is_main_floor(limit) or limit.base not in _WHOLE_FUND:
        return None
    if limit.concept == "index_constituents":
        measured = normalise(limit.measured_text)
        if named := next((kind for kind, words in _CONSTITUENTS.items() if words.search(measured)), None):
            return named
    return next((kind for kind, holdings in _MAIN_HOLDINGS.items() if _counts_only(limit, holdings)), None)


def _counted(limit: Limit) -> tuple[Holdings, ...]:
    """Nothing for a limit on each issuer or the like, or on what is left after hedging."""
    measure = limit.measure
    return measure.counted.added if measure and not (measure.per or measure.counted.netted) else ()


def _counts_only(limit: Limit, kinds: tuple[str, ...]) -> bool:
    counted = _counted(limit)
    return bool(counted) and all(any(is_within(each.kind, kind) for kind in kinds) for each in counted)


def _is_main_floor(limit: Limit) -> bool:
    return limit.unit == "percent" and not _is_cap(limit) and _figure(limit) >= _MAIN_SHARE


def _stock_limits(limits: Sequence[Limit]) -> list[Limit]:
    """Those on all the fund's stocks, and not on the stocks of one market."""
    every_stock = {Holdings("stock"), Holdings("equity")}
    return [each for each in limits if each.base in _WHOLE_FUND and every_stock.intersection(_counted(each))]


def _is_cap(limit: Limit) -> bool:
    return limit.comparator in ("<=", "<")


def _figure(limit: Limit) -> Decimal:
    return limit.value if isinstance(limit.value, Decimal) else Decimal(0)


def _ban_on_stocks(instruments: Sequence[Instrument]) -> Instrument | None:
    """A ban on some stocks, such as those under special treatment, is none."""
    bans = (each for each in instruments if each.instrument == "stock" and each.status == "banned")
    return next((ban for ban in bans if not ban.qualifier or _BOUGHT_OUTRIGHT.search(normalise(ban.quote))), None)


def _stocks_bought(limits: Sequence[Limit], instruments: Sequence[Instrument]) -> Fact | None:
    """Where the scope lists stocks, or else a limit leaves room for them, and they need not come from a conversion."""
    if _ban_on_stocks(instruments):
        return None
    listed = [each for each in instruments if each.instrument == "stock" and each.status == "allowed"]
    for stocks in listed:
        before, after = stocks.quote[: stocks.focus_end - stocks.start], stocks.quote[stocks.focus_end - stocks.start :]
        if not (_FROM_CONVERSION.search(normalise(before)) or _ONLY_FROM_CONVERSION.match(normalise(after))):
            return stocks
    caps = (each for each in _stock_limits(limits) if _is_cap(each) and 0 < _figure(each) <= 100 - _MAIN_SHARE)
    return None if listed else next((cap for cap in caps if not _FROM_CONVERSION.search(normalise(cap.quote))), None)


def _ground(tag: str, fact: Fact) -> Ground:
    return Ground(tag, fact.clause, fact.quote)


def _said(tag: str, sentence: Sentence) -> Ground:
    return Ground(tag, sentence.clause.path, sentence.evidence(0, len(sentence.text), "profile")["quote"])
