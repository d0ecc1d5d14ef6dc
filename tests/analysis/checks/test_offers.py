"""Wording from signed agreements, and a playbook drafted from them."""

import tomllib
from decimal import Decimal
from pathlib import Path

import pytest
from click.testing import CliRunner

from extractor import Library
from extractor.analysis.checks import load_playbook
from extractor.api.parsing import parse_bytes
from extractor.bundled import bundled_folder
from extractor.cli import main
from extractor.errors import InputError
from tests.stored_samples import agreement_text

FEE = 'fee = "custody_fee"\npreferred = { at_most = 0.06 }\nacceptable = { at_most = 0.1 }\n'
RATE = "本基金的托管费每年按前一日基金资产净值的{}%计提。"
JOINTLY = "双方因共同行为给基金财产造成损害的，应当承担连带赔偿责任。"
BY_FAULT = "双方因共同行为给基金财产造成损害的，按各自过错程度分别承担赔偿责任。"
CAPPED = "基金托管人的赔偿总额以其已收取的托管费为限。"


@pytest.fixture
def library(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Library() as library:
        yield library


def text(number, rate="0.2", liability="", *, bank="某某银行"):
    return agreement_text(number, rate).replace("某某银行", bank) + (liability and f"五、违约责任\n{liability}\n")


def store(library, *texts, draft=False):
    return [library.add(parse_bytes(each.encode(), "协议.txt"), draft=draft).fund for each in texts][-1]


def rules(rule):
    Path("house.toml").write_text(f'[playbook]\nid = "house"\nname = "内部规则"\n[rules.mine]\n{rule}', "utf-8")
    return "house.toml"


def offered(library, fund, rule, **options):
    (finding,) = (
        each for each in library.check(fund, playbooks=rules(rule), **options).findings if each.category == "house"
    )
    return finding.wording, finding.wording_source


def test_the_preferred_wording_of_this_custodian_comes_first(library):
    store(library, text(2, "0.05"), text(3, "0.08"), text(4, "0.04", bank="某乙银行"))
    store(library, text(5, "0.03"), draft=True)
    draft = store(library, text(1), draft=True)
    assert offered(library, draft, FEE) == (RATE.format("0.05"), "某某2号债券型证券投资基金 第三条")
    library.remove(1)
    assert offered(library, draft, FEE)[0] == RATE.format("0.04")
    library.remove(3)
    assert offered(library, draft, FEE) == (None, None)


def test_the_playbooks_own_wording_wins_and_many_funds_pay_for_none(library):
    fund = store(library, text(2, "0.05"), text(1))
    assert offered(library, fund, FEE + 'wording = "另议。"') == ("另议。", "内部规则")
    assert offered(library, fund, FEE, offers=False) == (None, None)
    assert {each.wording for each in library.check_funds(playbooks=rules(FEE)).findings} == {None}


def test_the_names_are_this_funds(library):
    named = text(2, "0.05", bank="某乙银行").replace("本基金的托管费", "某某2号债券型证券投资基金付给某乙银行的托管费")
    wording, _ = offered(library, store(library, named, text(1)), FEE)
    assert wording.startswith("某某1号债券型证券投资基金付给某某银行股份有限公司的托管费")


@pytest.mark.parametrize(
    "sentence",
    [
        "本基金的托管费每年按前一日基金资产净值的0.05%计提，每月不少于3万元。",
        "除第二条第（一）款另有约定外，本基金的托管费每年按前一日基金资产净值的0.05%计提。",
    ],
)
def test_no_sentence_is_offered_that_brings_another_term_or_points_elsewhere(library, sentence):
    fund = store(library, text(2, "0.05").replace(RATE.format("0.05"), sentence), text(1))
    assert [each.rate for each in library.agreement(1).fees] == [Decimal("0.05")]
    assert offered(library, fund, FEE) == (None, None)


def test_no_sentence_is_offered_that_breaks_another_rule(library):
    fund = store(library, text(2, "0.01"), text(1))
    floor = '[rules.floor]\nfee = "custody_fee"\nat_least = 0.02'
    assert offered(library, fund, FEE)[0] == RATE.format("0.01")
    assert offered(library, fund, FEE + floor) == (None, None)


@pytest.mark.parametrize("ours", [BY_FAULT, ""])
def test_a_position_is_replaced_or_added(library, ours):
    fund = store(library, text(2, liability=JOINTLY), text(1, liability=ours))
    assert offered(library, fund, 'position = "joint_harm"\npreferred = "joint_and_several"')[0] == JOINTLY


def test_what_is_only_refused_gets_no_other_answer_in_its_place(library):
    theirs = "基金管理人的赔偿总额以其已收取的管理费为限。"
    fund = store(library, text(2, liability=theirs), text(1, liability=CAPPED))
    assert offered(library, fund, 'position = "liability_cap"\nrefused = "custodian_capped"') == (None, None)


def test_the_terminal_shows_the_wording(library):
    store(library, text(2, "0.05"), text(1))
    shown = CliRunner().invoke(main, ["check", "某某1号", "--playbook", rules(FEE)]).stdout
    assert f"建议措辞：{RATE.format('0.05')}\n  措辞来源：某某2号" in shown


@pytest.fixture
def signed(library):
    store(
        library, text(1, "0.08", BY_FAULT), text(2, "0.08", JOINTLY), text(3, "0.1"), text(4, "0.05", bank="某乙银行")
    )
    store(library, text(5, "0.3", CAPPED), draft=True)
    return library


def test_a_drafted_playbook_takes_our_side(signed):
    ours, theirs = (tomllib.loads(signed.draft_playbook(side=each))["rules"] for each in ("manager", "custodian"))
    fees = [(each["custody_fee_bond"]["preferred"], each["custody_fee_bond"]["acceptable"]) for each in (ours, theirs)]
    assert fees == [({"at_most": 0.08}, {"at_most": 0.1}), ({"at_least": 0.08}, {"at_least": 0.05})]
    assert [each["liability_cap"]["refused"] for each in (ours, theirs)] == [["custodian_capped"], ["manager_capped"]]
    assert "0.08%: 2 of 4 (某某1号债券型证券投资基金 第三条; " in signed.draft_playbook(side="manager", language="en")


def test_the_command_filters_and_overwrites_nothing(signed):
    def run(*arguments):
        return CliRunner().invoke(main, ["playbook", "draft", "--side", "manager", *arguments])

    assert run("--custodian", "某乙", "-o", "new.toml").exit_code == 0
    assert load_playbook("new.toml").rules["custody_fee_bond"].bounds[0].value == Decimal("0.05")
    assert "exists" in run("-o", "new.toml").stderr
    assert "no signed full agreement" in run("--type", "money").stderr
    assert "no signed full agreement" in run("某某5号").stderr
    errors = [each.rule for each in signed.check(5, playbooks="new.toml").findings if each.severity == "error"]
    assert {"house.custody_fee_bond", "house.liability_cap"} <= {*errors}
    with pytest.raises(InputError, match="no side"):
        signed.draft_playbook(side="us")


def assert_drafts_fault_no_source(library):
    for side in ("manager", "custodian"):
        drafted = library.draft_playbook(side=side)
        Path("house.toml").write_text(drafted.replace("# wording", "wording"), "utf-8")
        found = [each for each in library.check_funds(playbooks="house.toml").findings if each.category == "house"]
        assert {each.severity for each in found} == {"note"}


def test_the_samples_keep_the_playbook_that_is_drafted_from_them(library):
    library.ingest(bundled_folder("corpus") / "documents", workers=0)
    assert_drafts_fault_no_source(library)


def test_real_agreements_keep_the_playbook_that_is_drafted_from_them(library, real_agreement):
    for name in ("changsheng", "hsbc", "huaan", "minsheng", "puyin", "sitfm"):
        library.add(real_agreement(name))
    assert_drafts_fault_no_source(library)
