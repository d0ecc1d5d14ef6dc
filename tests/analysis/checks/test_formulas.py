"""Limits are held against rules, and against each other, by what they measure."""

import pytest

from extractor import check_file
from extractor.errors import InputError
from tests.analysis.checks.test_rules_on_sentences import BOND, MIXED, MONEY, ONE_ISSUER, QDII, found, report

EQUITY = "消费股票型证券投资基金"
ONE_COMPANYS_STOCK = "本基金持有一家上市公司的股票不得超过基金资产净值的"


def outcome(fund, text, rule):
    checked = report(fund, text)
    faults = [each.severity for each in checked.findings if each.rule == f"law.{rule}"]
    return [*faults, *("met" for each in checked.met if each.rule == f"law.{rule}")]


@pytest.mark.parametrize(
    ("fund", "text", "rule", "expected"),
    [
        # The rule's own holdings, also less what it exempts
        (MIXED, ONE_ISSUER + "10%。", "single_issuer", ["met"]),
        (MIXED, ONE_ISSUER + "15%。", "single_issuer", ["error"]),
        (QDII, "持有的境外基金（不含货币市场基金）不得超过基金资产净值的15%。", "qdii_other_funds", ["error"]),
        (EQUITY, "股票及存托凭证不低于基金资产的80%。", "equity_fund_stocks", ["met"]),
        # A part of them
        (MIXED, ONE_COMPANYS_STOCK + "10%。", "single_issuer", ["note"]),
        (MIXED, ONE_COMPANYS_STOCK + "15%。", "single_issuer", ["warning"]),
        (MIXED, ONE_ISSUER + "30%，可转债除外。", "single_issuer", ["warning"]),
        (MIXED, "本基金持有一家公司发行的证券不得超过该证券的10%。", "issuer_share", ["note"]),
        (BOND, "债券不低于基金资产的80%，信用债不低于基金资产的30%。", "bond_fund_bonds", ["met"]),
        (EQUITY, "股票不低于基金资产的80%，新三板股票不低于基金资产的5%。", "equity_fund_stocks", ["met"]),
        # Other holdings
        (MONEY, "逆回购的余额不得超过基金资产净值的60%。正回购不得超过基金资产净值的20%。", "money_repo", ["met"]),
        # Words that were not understood
        (MIXED, "本基金持有一家公司发行的甲乙类证券不得超过基金资产净值的15%。", "single_issuer", ["note"]),
        (MIXED, "本基金持有一家公司发行的甲乙类证券不得超过基金资产净值的10%。", "single_issuer", []),
    ],
)
def test_only_a_limit_on_the_rules_holdings_meets_or_breaks_it(fund, text, rule, expected):
    assert outcome(fund, text, rule) == expected


@pytest.mark.parametrize(("floor", "expected"), [(95, []), (70, ["error"])])
def test_a_floor_on_more_can_break_a_rule_but_not_meet_it(floor, expected):
    text = f"标的指数成份股、备选成份股及期货合计不低于非现金基金资产的{floor}%。"
    assert outcome("中证500指数证券投资基金", text, "named_direction") == expected


def test_a_finding_says_what_the_agreement_measures_instead():
    (finding,) = (
        each for each in report(MIXED, ONE_COMPANYS_STOCK + "10%。").findings if each.rule == "law.single_issuer"
    )
    assert "同一发行人：股票" in finding.message_zh


@pytest.mark.parametrize(
    ("first", "second", "conflicts"),
    [
        ("资产支持证券的市值不得超过", "所持全部ABS合计不高于", True),
        ("次级债不得超过", "本基金投资于次级债券的比例不高于", True),
        ("评级为AA+的信用债不得超过", "评级为AA的信用债不得超过", False),
        ("次级债不得超过", "永续债不得超过", False),
    ],
)
def test_two_limits_conflict_if_they_measure_the_same(first, second, conflicts):
    text = f"（一）{first}基金资产净值的15%。\n（二）{second}基金资产净值的18%。"
    assert found(BOND, text) == [("warning", "drafting.conflicting_values")] * conflicts


@pytest.fixture
def house_rule(tmp_path):
    def check(counts):
        rules = f'[playbook]\nid = "house"\nname = "内规"\n[rules.junior]\nlimit = "other"\ncounts = "{counts}"\n'
        (tmp_path / "house.toml").write_text(rules + 'at_most = 10\nunit = "percent"\n', encoding="utf-8")
        text = "某某债券型证券投资基金托管协议\n一、基金托管人对基金管理人的业务监督和核查\n"
        text += "次级债不得超过基金资产净值的15%。\n二、其他事项\n无。\n"
        (tmp_path / "draft.txt").write_text(text, encoding="utf-8")
        findings = check_file(tmp_path / "draft.txt", playbooks=tmp_path / "house.toml").findings
        return [each.severity for each in findings if each.category == "house"]

    return check


def test_a_house_rule_can_be_about_holdings_that_have_no_concept(house_rule):
    assert (house_rule("次级债"), house_rule("权证")) == (["error"], [])
    with pytest.raises(InputError, match=r"line 6: rules\.junior\.counts: .* names no holdings"):
        house_rule("甲乙丙")
