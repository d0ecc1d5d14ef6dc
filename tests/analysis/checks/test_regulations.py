"""The bundled rules, on agreements built by hand."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from extractor.analysis.checks import check_agreement
from extractor.analysis.checks.playbook_files import check_shape, regulation_tables, regulations
from extractor.model import Deadline, Fee, Instrument, Limit, Notice, Term, Threshold
from tests.analysis.checks.test_rules_on_sentences import CASES
from tests.stored_samples import agreement, fact

DAY = date(2026, 6, 30)


def figure(value):
    return value if isinstance(value, str) else Decimal(str(value))


def limit(concept, comparator, value, words="甲", **values):
    said = {"unit": "percent", "base": "nav", "scope": "fund"} | values
    return fact(Limit, words, concept=concept, comparator=comparator, value=figure(value), **said)


def days(concept, value, **values):
    return limit(concept, "<=", value, unit="day", base=None, **values)


def term(key, value, unit, **values):
    return fact(Term, "甲", key=key, value=figure(value), unit=unit, **values)


def fee(kind, rate, **values):
    return fact(Fee, "甲", kind=kind, status="charged", rate=figure(rate), **values)


def allowed(instrument, qualifier=None):
    return fact(Instrument, "甲", instrument=instrument, status="allowed", qualifier=qualifier)


def deadline(words, amount, unit, **values):
    said = {"time": None, "actors": ("manager",), "direction": "within"} | values
    return fact(Deadline, words, amount=figure(amount), unit=unit, **said)


def built(kind, *facts, text="甲。乙。", **profile):
    fund_type, *traits = kind.split()
    return agreement(texts={"1": text}, facts=facts, fund_type=fund_type, traits=tuple(traits), **profile)


def faults(kind, *facts, as_of=DAY, **options):
    """As a summary, so that nothing is missing."""
    report = check_agreement(built(kind, *facts, is_summary=True, **options), as_of=as_of)
    return [(finding.severity, finding.rule.removeprefix("law.")) for finding in report.findings]


def missing(kind, *facts):
    findings = check_agreement(built(kind, *facts), as_of=DAY).findings
    return {each.rule.removeprefix("law."): each.severity for each in findings if each.clause is None}


def test_the_bundled_playbook_fits_the_schema():
    check_shape(regulation_tables())
    assert len(regulations().rules) > 100


def test_a_confirmed_rule_names_its_instrument_and_article():
    rules = [rule for rule in regulations().rules.values() if rule.confirmed and rule.subject != "text"]
    assert [rule.id for rule in rules if not (rule.source and rule.article and rule.start)] == []


def plain_limit_rules():
    rules = regulations().rules.values()
    plain = [r for r in rules if r.subject == "limit" and r.bounds and r.is_in_force(DAY) and r.unit != "rating"]
    return [rule for rule in plain if rule.id not in {case.rule for case in CASES}]


@pytest.mark.parametrize("rule", plain_limit_rules(), ids=lambda rule: rule.id)
def test_each_limit_is_met_at_its_figure_and_broken_beyond_it(rule):
    kinds = ["mixed", "equity", "bond", "money", "feeder", "fund_of_funds", "equity index", "equity index etf"]
    kinds += ["mixed qdii", "fund_of_funds qdii"]
    name = "某某保本基金" if "guaranteed" in rule.id else "某某基金"
    kind = next(kind for kind in kinds if rule.binds(built(kind, name=name)))
    (bound,) = rule.bounds
    condition = rule.condition and f"前十名持有人合计持有超过{rule.condition[-2:]}%时"
    said = {"unit": rule.unit, "base": rule.base, "period": rule.period, "condition": condition}

    def found(value):
        stated = limit(rule.kinds[0], bound.comparator, value, **said)
        return faults(kind, stated, name=name, text="甲，有投票权。")

    assert found(bound.value) == []
    ((severity, _),) = found(bound.value * (2 if bound.comparator[0] == "<" else Decimal("0.5")))
    assert severity == ("error" if rule.confirmed else "note")


@pytest.mark.parametrize(
    ("kind", "stated", "expected"),
    [
        ("mixed", limit("illiquid_assets", "<=", 20), [("error", "illiquid_assets")]),
        ("mixed", limit("illiquid_assets", "<=", 12), []),
        ("money", limit("illiquid_assets", "<=", 12), [("error", "money_illiquid_assets")]),
        ("mixed", limit("cash_floor", ">=", 3, condition="扣除期货保证金后"), [("error", "cash_floor")]),
        ("mixed", limit("futures_plus_securities", "<=", 100), [("error", "futures_plus_securities")]),
        ("equity index enhanced", limit("futures_plus_securities", "<=", 100), [("error", "futures_plus_securities")]),
        ("feeder qdii index", limit("futures_plus_securities", "<=", 100), []),
        ("equity index etf", limit("single_issuer", "<=", 15), [("note", "single_issuer_index_fund")]),
        ("bond periodic_open", limit("leverage", "<=", 200, period="closed_period"), []),
        ("bond periodic_open", limit("leverage", "<=", 200, period="open_period"), [("error", "leverage")]),
        ("mixed closed", limit("leverage", "<=", 200), []),
        ("mixed", limit("stock_allocation", ">=", 60, base="total_assets"), []),
        ("equity", limit("stock_allocation", ">=", 60, base="total_assets"), [("error", "equity_fund_stocks")]),
        ("equity", limit("stock_allocation", "<=", 95, base="total_assets"), []),
        ("mixed", limit("warrants_total", "<=", 5), [("note", "warrants_total")]),
        ("money", limit("abs_rating", ">=", "AA+", unit="rating", base=None), [("error", "money_abs_rating")]),
        ("bond", limit("abs_rating", ">=", "BB", unit="rating", base=None), [("note", "abs_rating")]),
        # The base
        ("mixed", limit("single_issuer", "<=", 10, base="total_assets"), [("warning", "single_issuer")]),
        ("mixed", limit("single_issuer", "<=", 12, base="total_assets"), [("error", "single_issuer")]),
        ("mixed", limit("single_issuer", "<=", 12, base="other"), [("note", "single_issuer")]),
        ("equity", limit("stock_allocation", ">=", 90), []),
        ("equity", limit("stock_allocation", ">=", 50, base="stock_value"), []),
        # The condition
        ("money", days("average_maturity", 90, condition="前10名持有人合计超过总份额的20%时"), []),
        (
            "money",
            days("average_maturity", 90, condition="前十名持有人合计超过总份额的 50％ 时"),
            [("error", "money_average_maturity_over_50")],
        ),
        ("money", days("average_maturity", 90, condition="前10名持有人合计超过20%但不超过50%时"), []),
        ("money", days("average_maturity", 120), []),
        ("money", limit("repo_balance", "<=", 40, condition="发生巨额赎回时"), []),
        ("money", limit("repo_balance", "<=", 40, condition="除发生巨额赎回外"), [("error", "money_repo")]),
        # The cure period
        ("mixed", term("cure_period", 20, "trading_day"), [("error", "cure_period")]),
        ("mixed", term("cure_period", 10, "working_day"), []),
        ("fund_of_funds", term("cure_period", 20, "trading_day"), []),
        ("mixed qdii", term("cure_period", 30, "working_day"), []),
        ("mixed qdii", term("cure_period", 30, "trading_day"), [("note", "qdii_cure_period")]),
        (
            "bond",
            limit("abs_rating", ">=", "AA", unit="rating", cure="sell", cure_amount=Decimal(6), cure_unit="month"),
            [("error", "abs_downgrade")],
        ),
        (
            "money",
            limit("core_liquid_assets", ">=", 5, cure="period", cure_amount=Decimal(10), cure_unit="trading_day"),
            [("warning", "money_core_liquidity_cure")],
        ),
        # Terms, fees, thresholds and the scope
        ("mixed", term("annual_report", 90, "day"), [("warning", "annual_report_2004")]),
        ("mixed", term("annual_report", 50, "day"), []),
        ("mixed", term("annual_report", 4, "month"), [("error", "annual_report")]),
        ("mixed", term("record_retention", 15, "year", actors=("manager",)), [("error", "manager_records")]),
        ("mixed", term("record_retention", 15, "year", actors=("custodian",)), [("note", "custodian_records")]),
        ("mixed", term("record_retention", 15, "year"), [("warning", "manager_records")]),
        ("mixed", term("record_retention", "statutory", None), []),
        ("money", fee("sales_service_fee", 0.3), [("error", "money_sales_service_fee_2016")]),
        ("mixed", fee("management_fee", 1.5), [("note", "active_management_fee")]),
        ("feeder", fee("custody_fee", 0.1, base="nav"), [("warning", "fof_double_fees")]),
        ("feeder", fee("custody_fee", 0.1, base="nav_less_target_etf"), []),
        (
            "mixed",
            fact(Threshold, "甲", kind="director_approval", comparator=">=", value="1/2", unit="fraction"),
            [("error", "related_party_approval")],
        ),
        ("bond", allowed("index_futures"), [("error", "no_index_futures")]),
        ("mixed", allowed("index_futures"), []),
        ("money", allowed("bond", "剩余期限在两年以内"), [("error", "money_bond_term")]),
        ("money", allowed("bond", "剩余期限在397天以内"), []),
    ],
)
def test_a_statement_against_the_law(kind, stated, expected):
    assert faults(kind, stated) == expected


@pytest.mark.parametrize(
    ("as_of", "expected"),
    [
        (date(2025, 12, 31), []),
        (date(2026, 1, 1), [("warning", "money_sales_service_fee")]),
        (date(2026, 12, 31), [("warning", "money_sales_service_fee")]),
        (date(2027, 1, 1), [("error", "money_sales_service_fee")]),
    ],
)
def test_a_new_cap_is_a_warning_during_its_transition(as_of, expected):
    assert faults("money", fee("sales_service_fee", 0.25), as_of=as_of) == expected


def test_an_earlier_date_has_the_rules_of_its_time():
    then = date(2015, 6, 30)
    assert faults("money", days("average_maturity", 180), term("annual_report", 90, "day"), as_of=then) == []
    assert faults("money", days("average_maturity", 200), as_of=then) == [("error", "money_average_maturity_2005")]
    assert faults("money", days("average_maturity", 180)) == [("error", "money_average_maturity")]


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("甲持有一家上市公司的股票，以一成为限。", "single_issuer_wording"),
        ("甲向银保监会报告。", "banking_regulator"),
    ],
)
def test_dated_wording_is_a_note_once_it_is_dated(text, rule):
    assert faults("mixed", text=text) == [("note", rule)]
    assert faults("mixed", text=text, as_of=date(2013, 1, 1)) == []


def test_a_voting_share_that_includes_its_figure_is_only_a_note():
    stated = limit("issuer_share", "<=", 10, base="issue")
    assert faults("mixed qdii", stated, text="甲，有投票权。") == [("note", "qdii_voting_share")]


def test_limits_stored_without_a_formula_are_weighed_by_concept():
    whole = limit("bond_allocation", ">=", 80, base="total_assets", measured_text="债券资产")

    def second(words):
        return limit("bond_allocation", ">=", 30, "乙", base="total_assets", measured_text=words)

    assert faults("bond", second("债券资产")) == [("error", "bond_fund_bonds")]
    assert faults("bond", whole, second("绿色信用债券")) == [("note", "bond_fund_bonds")]
    assert faults("bond", whole, second("债券资产")) == [
        ("warning", "drafting.conflicting_values"),
        ("note", "bond_fund_bonds"),
    ]


def test_a_longer_cure_period_for_credit_derivatives_is_no_breach():
    cure = {"cure": "period", "cure_amount": Decimal(3), "cure_unit": "month"}
    period = term("cure_period", 3, "month")
    assert faults("bond", period, limit("credit_derivatives", "<=", 10, **cure)) == []
    assert faults("bond", period, limit("leverage", "<=", 140, **cure)) == [("error", "cure_period")]


def test_a_deadline_is_known_by_its_own_part_of_the_sentence():
    text = "募集结束后12日内聘请验资机构，另在30日内聘请律师。"
    both = [deadline(words, int(words[:2]), "day", action="appoint") for words in ("12日", "30日")]
    report = check_agreement(built("mixed", *both, text=text, is_summary=True), as_of=DAY)
    assert [(each.rule, each.focus) for each in report.findings] == [("law.capital_verification", "12日")]


def test_what_is_missing_is_a_note_and_depends_on_the_fund():
    cash = limit("cash_floor", ">=", 5)
    plain = missing("mixed", cash)
    assert (plain["leverage"], plain["build_up_period"]) == ("note", "note")
    assert not plain.keys() & {"cash_floor", "abs_total", "leverage_closed", "money_repo", "qdii_single_bank"}
    assert "abs_total" in missing("mixed", cash, allowed("abs"))
    assert "leverage_closed" in missing("bond periodic_open", cash)
    assert "illiquid_assets" not in missing("mixed closed", cash)


def test_a_conditional_limit_does_not_stand_in_for_the_plain_one():
    lacking = missing("money", days("average_maturity", 60, condition="前10名持有人合计超过50%时"))
    assert "money_average_maturity" in lacking
    assert "money_average_maturity_over_50" not in lacking


def test_an_agreement_with_no_limits_gets_one_note_for_them_all():
    lacking = missing("money")
    assert lacking["missing_limits"] == "note"
    assert "money_repo" not in lacking


def test_nothing_missing_is_more_than_a_note_when_pages_were_not_read():
    whole = built("mixed")
    notice = Notice("pages_not_read", "page 3 was not read", "第3页未读取")
    report = check_agreement(replace(whole, document=replace(whole.document, notices=(notice,))), as_of=DAY)
    assert check_agreement(whole, as_of=DAY).count("warning") == 1
    assert (report.count("warning"), report.caveats) == (0, (notice,))


def test_a_finding_has_both_languages_its_quote_and_its_source():
    stated = built("mixed", limit("illiquid_assets", "<=", 20), is_summary=True)
    (finding,) = check_agreement(stated, as_of=DAY).findings
    assert finding.message_zh == "流动性受限资产：协议约定为不超过基金资产净值的20%，规定为不超过基金资产净值的15%。"
    assert "at most 20% of net assets; the rule is at most 15% of net assets" in finding.message
    assert (finding.clause, finding.quote, finding.category) == ("1", "甲。", "regulation")
    assert finding.source_zh.endswith("（证监会公告〔2017〕12号）第16条")
    assert finding.source.endswith("art. 16")


def test_articles_are_not_cited_from_before_they_had_their_numbers():
    stated = built("mixed", term("nav_error_announce", 1, "percent"), is_summary=True)
    (then,), (now,) = (check_agreement(stated, as_of=day).findings for day in (date(2010, 1, 1), DAY))
    assert then.source_zh == "《中华人民共和国证券投资基金法》"
    assert now.source_zh.endswith("（2015年修正）第70条")


@pytest.mark.parametrize(("dated", "is_told"), [("2026-03", True), ("2026", True), ("2025-12", False), (None, False)])
def test_a_fund_that_may_be_new_is_told_that_it_has_no_transition(dated, is_told):
    stated = built("money", fee("sales_service_fee", 0.25), is_summary=True, date=dated)
    (finding,) = check_agreement(stated, as_of=DAY).findings
    assert (finding.severity, "a new fund has no transition" in finding.message) == ("warning", is_told)


@pytest.mark.parametrize("kind", ["money", "mixed qdii"])
def test_no_type_of_fund_is_excepted_from_reporting_a_pricing_error(kind):
    assert faults(kind, term("nav_error_report", 0.5, "percent")) == [("warning", "nav_error_report_special")]
    assert faults(kind, term("nav_error_report", 0.25, "percent")) == []


def test_the_earlier_text_of_the_options_guide_gives_only_notes():
    for concept in ("options_premium", "options_notional"):
        assert faults("mixed", limit(concept, "<=", 30), as_of=date(2025, 3, 26)) == [("note", f"{concept}_2015")]
        assert faults("mixed", limit(concept, "<=", 30), as_of=date(2025, 3, 27)) == [("error", concept)]
        assert faults("mixed", limit(concept, "<=", 10), as_of=date(2025, 3, 26)) == []
