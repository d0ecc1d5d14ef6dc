import pytest

from tests.extract.wording import INSTRUCTIONS, read


def brief(deadline):
    when = [deadline.amount, deadline.unit, deadline.time, deadline.word, deadline.length, deadline.length_unit]
    words = [deadline.direction or deadline.kind, *(str(part) for part in when if part is not None)]
    return " ".join([*words, "+".join(deadline.actors) or "?"])


CASES = {
    "托管人的工作时间为9:00-11:30、13:00-17:00。": [],
    "托管人应在收到报表后三个工作日内复核。": ["within 3 working_day custodian"],
    "管理人应于季末后15个工作日完成报告。": ["within 15 working_day manager"],
    "托管人应通知管理人在5日内改正。": ["within 5 day manager"],
    "管理人应至少提前一个交易日告知托管人。": ["ahead 1 trading_day manager"],
    "管理人须于实施日2日前公告。": ["ahead 2 day manager"],
    "管理人应为托管人预留不少于1.5个工作小时。": ["ahead 1.5 working_hour manager"],
    "管理人应于付款日前一工作日下午4点半前发出指令。": ["ahead 1 working_day 16:30 manager"],
    "T+2日11：00前，登记机构将数据发给托管人。": ["before 2 t_plus 11:00 registrar"],
    "管理人最迟应于当日15:30送达指令。": ["before 15:30 manager"],
    "托管人于次月第5个工作日前付款。": ["within 5 working_day custodian"],
    "管理人应在半年内完成调整。": ["within 6 month manager"],
    "申购款T+2日划入托管账户。": ["before 2 t_plus ?"],
    "清算的期限为六个月。": ["within 6 month ?"],
    "托管人应立即通知管理人。": ["within immediately custodian"],
    "管理人应在下一工作日前回函。": ["before next_working_day manager"],
    "管理人每半年更新一次名单。": ["frequency half_yearly manager"],
    "管理人每3个月更新一次名单。": ["frequency interval 3 month manager"],
    "托管人应保存凭证20年以上。": ["retention 20 year custodian"],
    "管理人应保管名册，保管期限不低于法定最低期限。": ["retention statutory manager"],
    "名册由登记机构编制和保管。保管期限为20年。": ["retention 20 year registrar"],
    "托管人应按规定的期限保管凭证。": ["retention statutory custodian"],
    "管理人应在日终前补足头寸。": ["before day_end manager"],
    "管理人应于长假结束后第二个自然日公告。": ["within 2 day manager"],
    "管理人申购新股时（指令最迟于10:30前发出），应附缴款通知。": ["before 10:30 manager"],
    "托管人有权要求管理人自收函之日起7日内改正。": ["within 7 day manager"],
    # No deadline
    "卖券所得在T+2日才能划出。": [],
    "管理人不得早于T+1日划款。": [],
    "管理人不得将该款项计入次日头寸。": [],
    "托管人离任后6个月内无人接任，属于终止事由。": [],
    "管理人未在10日内答复的，托管人可以止付。": [],
    "在10个工作日内，托管人有权复查。": [],
    "合同生效不足两个月的，管理人可以不编制季报。": [],
    "管理人公布7日年化收益率和前一日的净值。": [],
}


@pytest.mark.parametrize(("sentence", "expected"), CASES.items())
def test_deadlines_of_a_sentence(sentence, expected):
    assert [brief(deadline) for deadline in read(sentence, INSTRUCTIONS).deadlines] == expected


def test_trigger_action_duty_and_postponement():
    agreement = read("托管人应当自收到发票之日起5个工作日内，向管理人支付款项，遇节假日顺延。", INSTRUCTIONS)
    (deadline,), (duty,) = agreement.deadlines, agreement.duties
    assert (deadline.trigger, deadline.action, deadline.action_text) == ("自收到发票之日起", "pay", "向管理人支付款项")
    assert (deadline.duty, deadline.postponed, deadline.focus) == (duty.id, True, "5个工作日")


def test_deadlines_in_one_sentence_share_their_trigger():
    found = read("管理人应在协议签署后立即传真，并在5日内寄出原件。", INSTRUCTIONS).deadlines
    assert [deadline.trigger for deadline in found] == ["在协议签署后"] * 2


def test_a_figure_that_no_rule_understands_is_listed():
    agreement = read("托管人应对接入率达到99.9%的专线进行维护。系统于23:00重启。", INSTRUCTIONS)
    assert [(figure.kind, figure.focus) for figure in agreement.unread] == [
        ("percentage", "99.9%"),
        ("clock_time", "23:00"),
    ]


def test_a_figure_in_a_condition_is_not_unread():
    assert read("合同生效不足两个月的，管理人可以不编制季报。", INSTRUCTIONS).unread == ()
