"""An item takes its actor and modality from what the lead-in says of the list."""

import pytest

from tests.extract.wording import INSTRUCTIONS, SUPERVISION, read

ITEMS = "\n（1）拆借资金；\n（2）转借席位。"
BOTH = ("manager", "custodian")


def items(lead_in, chapter=SUPERVISION, listed=ITEMS):
    return [duty for duty in read(f"（一）{lead_in}{listed}", chapter).duties if duty.clause != "2.1"]


@pytest.mark.parametrize(
    ("lead_in", "actors", "modality"),
    [
        ("托管人按月抽查本基金的以下禁止行为：", ("fund",), "prohibition"),
        ("托管人应监督管理人不得有如下做法：", ("manager",), "prohibition"),
        ("托管人有权要求管理人采取以下措施：", ("manager",), "obligation"),
        ("托管人提醒，管理人处理账务时，不得：", ("manager",), "prohibition"),
        ("管理人的权利包括：", ("manager",), "right"),
        ("托管人负责：", ("custodian",), "obligation"),
        ("托管人无需办理以下事项：", ("custodian",), "exemption"),
    ],
)
def test_what_the_lead_in_says(lead_in, actors, modality):
    assert [(duty.actors, duty.modality) for duty in items(lead_in)] == [(actors, modality)] * 2


def test_the_chapter_of_bans_binds_both_parties_for_the_use_of_the_assets():
    found = items("基金财产不得用于以下活动：", "禁止行为")
    assert [(duty.actors, duty.modality) for duty in found] == [(BOTH, "prohibition")] * 2


def test_a_list_of_banned_acts_bans_its_instruments():
    agreement = read("（一）托管人抽查本基金的以下禁止行为：\n（1）申购其他基金份额；\n（2）拆借资金。")
    assert [(each.instrument, each.status) for each in agreement.instruments] == [("fund_units", "banned")]


def test_items_hold_under_the_condition_of_their_lead_in():
    found = items("账户被冻结的，托管人可以采取以下措施：", INSTRUCTIONS)
    assert [duty.condition for duty in found] == ["账户被冻结的"] * 2


def test_a_bare_modal_before_a_list_is_no_duty_and_is_not_unread():
    agreement = read(f"（一）托管人负责：{ITEMS}", INSTRUCTIONS)
    assert ([duty.clause for duty in agreement.duties], agreement.unread) == (["2.1.1", "2.1.2"], ())


def test_a_list_of_things_holds_no_duties():
    assert items("管理人应提交以下文件：", INSTRUCTIONS, "\n（1）管理人出具的承诺书；\n（2）托管人认可的印鉴卡。") == []


def test_the_steps_of_the_liquidation_are_the_liquidation_group_s():
    steps = "\n（1）登记债权；\n（2）变卖资产；\n（3）会计师事务所审计清算报告。"
    found = items("清算程序如下：", "托管协议的变更、终止与基金财产的清算", steps)
    assert [duty.actors for duty in found] == [("liquidation_group",), ("liquidation_group",), ("other",)]


def test_a_list_inside_one_paragraph():
    duties = read("托管人不得有以下行为：拖延划款；泄露持仓；挪用头寸。", INSTRUCTIONS).duties
    assert [(duty.actors, duty.modality) for duty in duties[-2:]] == [(("custodian",), "prohibition")] * 2
