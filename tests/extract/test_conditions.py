"""A duty's condition and its words are the agreement's own, whole, and on the right predicate."""

import pytest

from tests.extract.wording import INSTRUCTIONS, read

CONDITIONS = {
    "指令缺少印鉴，或者金额不清的，托管人应退回。": ["指令缺少印鉴，或者金额不清的"],
    "如系统中断，且备用线路已经停用，则托管人可以止付。": ["如系统中断，且备用线路已经停用"],
    "管理人划款时，应留足头寸，对余额不够的指令，托管人可以止付。": ["管理人划款时", "对余额不够的指令"],
    "印鉴更换后管理人应寄送样本。": ["印鉴更换后"],
    "如遇停电双方可改用电话。": ["如遇停电"],
    "管理人更换经办人，应告知托管人。": ["管理人更换经办人"],
    "托管人收到质询后应核对，并答复管理人。": ["收到质询后", "收到质询后"],
    "托管人有权在余额不足时止付。": ["在余额不足时"],
    "《基金合同》终止后，托管人应注销账户。": ["《基金合同》终止后"],
    "托管人漏划款项的，应补划；若造成损失，由托管人赔偿。": ["托管人漏划款项的", "托管人漏划款项的，若造成损失"],
    "余额不足的，管理人应补足，否则托管人可以止付。": ["余额不足的", "否则"],
    "托管人可以先行付款，前提是余额充足。": ["前提是余额充足"],
    "发现错账时，如尚未入账，托管人应退回；如已入账，托管人应冲正。": [
        "发现错账时，如尚未入账",
        "发现错账时，如已入账",
    ],
    "托管人应垫付款项，但以账户余额为限。": ["以账户余额为限"],
    "遇有下列情形之一，托管人可以止付。": ["遇有下列情形之一"],
    "裁决是终局的，费用由败诉方承担。": [None],
}
WORDS = {
    "过错方对直接损失负责，不对预期收益负责。": ["对直接损失负责", "不对预期收益负责"],
    "托管人对停电造成的延误不承担责任。": ["对停电造成的延误不承担责任"],
    "托管人在利率调整当日，在日报中反映调整后的利息。": ["在日报中反映调整后的利息"],
    "管理人应保证托管人付款时，账户中有足够的资金。": ["应保证托管人付款时，账户中有足够的资金"],
    "托管人承担账目的保管工作。": ["承担账目的保管工作"],
    "管理人应卖出证券，还清借款。": ["应卖出证券", "还清借款"],
    "月报由管理人编制，托管人复核。": ["月报由管理人编制", "月报由管理人编制，托管人复核"],
}


@pytest.mark.parametrize(("sentence", "expected"), CONDITIONS.items())
def test_conditions(sentence, expected):
    assert [duty.condition for duty in read(sentence, INSTRUCTIONS).duties] == expected


@pytest.mark.parametrize(("sentence", "expected"), WORDS.items())
def test_action_words_are_true_by_themselves(sentence, expected):
    assert [duty.action_text for duty in read(sentence, INSTRUCTIONS).duties] == expected


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("本协议的修改须经双方盖章。", [("statement", "本协议的修改须经双方盖章。")]),
        ("所得赔偿按比例分担。", [("statement", "所得赔偿按比例分担。")]),
        ("单笔划款以500万元为一档。对手方的评级参照AA级。", [("money", "500万元"), ("rating", "AA级")]),
        ("托管人应保管印鉴。指令是指付款通知。", []),
    ],
)
def test_what_gives_no_duty_leaves_a_trace(sentence, expected):
    assert [(each.kind, each.focus) for each in read(sentence, INSTRUCTIONS).unread] == expected


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [("托管人不在赔偿之列。", ["exemption"]), ("托管人从未承担此类损失。", [])],
)
def test_a_denied_liability_is_never_read_as_one(sentence, expected):
    assert [duty.modality for duty in read(sentence, INSTRUCTIONS).duties] == expected


def test_a_message_binds_its_owner_and_not_the_last_subject():
    duties = read("管理人应发送月报；托管人的复核意见，则应在次日发出。", INSTRUCTIONS).duties
    assert [duty.actors for duty in duties] == [("manager",), ("custodian",)]
