import pytest

from tests.extract.wording import INSTRUCTIONS, read


def brief(duty):
    words = ["+".join(duty.actors) or "?", duty.modality, duty.action]
    return " ".join(words + [">" + "+".join(duty.recipients)] * bool(duty.recipients))


CASES = {
    # Modality
    "托管人须保管印鉴。": ["custodian obligation keep"],
    "托管人保管印鉴。": ["custodian obligation keep"],
    "托管人不得挪用存款。": ["custodian prohibition use_assets"],
    "托管人可以暂缓执行。": ["custodian right refuse"],
    "逾期造成的损失由管理人负责。": ["manager liability compensate"],
    "印鉴的保管由托管人负责。": ["custodian obligation keep"],
    "托管人应承担未尽复核义务的责任。": ["custodian liability compensate"],
    "托管人承担保密义务。": ["custodian obligation keep_secret"],
    "托管人不对汇率损失承担责任。": ["custodian exemption compensate"],
    "该项损失不由托管人承担。": ["custodian exemption compensate"],
    "迟延履行在先的，管理人不能免除责任。": ["manager liability compensate"],
    "管理人应确保账户头寸充足。": ["manager obligation ensure"],
    "托管人保留追索的权利。": ["custodian right recover"],
    "托管人不对交易对手进行筛查。": ["custodian exemption supervise"],
    "托管人只核对印鉴，不作实质审查。": ["custodian obligation review", "custodian exemption review"],
    "律师费由败诉方负担。": ["other liability compensate"],
    "尾差损失由基金财产承担。": ["fund liability compensate"],
    "账户的开立由托管人承担。": ["custodian obligation open_account"],
    "该项损失与托管人无关。": ["custodian exemption compensate"],
    "托管人的复核不免除管理人的责任。": ["manager liability compensate"],
    "严禁管理人转让账户。": ["manager prohibition use_assets"],
    # The class is that of the deed, and not of a word in its object
    "存单由托管人持有。": ["custodian obligation keep"],
    "管理人应在指令中写明支付日期。": ["manager obligation prepare"],
    "双方应共同遵守已签署的《操作备忘录》。": ["manager+custodian obligation comply"],
    # A modal whose verb comes after the comma
    "管理人可以根据市场情况，与托管人商定后，调整估值方法。": ["manager right correct"],
    "托管人应按照本协议的约定，复核月报。": ["custodian obligation review"],
    "托管人没有义务，在余额不足时垫付现金。": ["custodian exemption pay"],
    # Subjects
    "管理人与托管人应每日对账。": ["manager+custodian obligation review"],
    "任何一方均可向对方发出通知。": ["manager+custodian right notify >manager+custodian"],
    "托管协议双方当事人经协商一致，可以修改本协议。": ["manager+custodian right amend"],
    "方案由管理人拟订、托管人复核。": ["manager obligation prepare", "custodian obligation review"],
    "份额登记由管理人指定的登记机构办理。": ["registrar obligation other"],
    "托管人发现管理人越权的，应拒绝执行，并报告中国证监会。": [
        "custodian obligation refuse",
        "custodian obligation report >regulator",
    ],
    "管理人更换经办人，应书面告知托管人。": ["manager obligation notify >custodian"],
    "因管理人原因透支的，应于次日补足。": ["manager obligation pay"],
    "托管人有权止付但应立即通知管理人。": ["custodian right refuse", "custodian obligation notify >manager"],
    "托管人不得出借账户；亦不得转让账户。": ["custodian prohibition invest", "custodian prohibition use_assets"],
    "修改后的协议应报中国证监会备案。": ["? obligation report >regulator"],
    "账户的开设和管理由托管人办理。": ["custodian obligation other"],
    "托管人为基金开立证券账户。": ["custodian obligation open_account"],
    "托管人发现差错时，如尚未成交，则不予执行；如已成交，则告知管理人。": [
        "custodian obligation refuse",
        "custodian obligation notify >manager",
    ],
    "管理人应为托管人执行指令留出时间。": ["manager obligation leave_time"],
    "托管人应提示管理人改正后再付款。": ["custodian obligation notify >manager"],
    "托管人没有垫付资金的义务。": ["custodian exemption pay"],
    "管理人阻挠监督，经警告仍不改正的，托管人应报告证监会。": ["custodian obligation report >regulator"],
    "由托管人提供的数据有误所造成的损失，由托管人承担。": ["custodian liability compensate"],
    "托管人发现管理人违规的，应通知其限期改正。": ["custodian obligation notify >manager"],
    "因差错多得款项的当事人应返还该款项。": ["other obligation pay"],
    "托管人发现违规的，应止付，损失由管理人承担，并报告证监会。": [
        "custodian obligation refuse",
        "manager liability compensate",
        "custodian obligation report >regulator",
    ],
    # Recipients
    "管理人应将名单提供给托管人。": ["manager obligation send >custodian"],
    "管理人应向托管人提供开户所需的资料。": ["manager obligation send >custodian"],
    "管理人应按托管人的要求，向其提供合同副本。": ["manager obligation send >custodian"],
    "管理人收到提示后应向托管人发出回函。": ["manager obligation reply >custodian"],
    "托管人应通知管理人与存款银行联系。": ["custodian obligation notify >manager"],
    "托管人应将款项划往管理人指定的账户。": ["custodian obligation pay"],
    "管理人有权向托管人追偿。": ["manager right recover"],
    # No duty
    "指令是指管理人向托管人发出的付款通知。": [],
    "相应的应收款项可能延迟到账。": [],
    "账目不一致时，以管理人的记录为准。": [],
    "停牌股票按最近收盘价估值。": [],
}


@pytest.mark.parametrize(("sentence", "expected"), CASES.items())
def test_duties_of_a_sentence(sentence, expected):
    assert [brief(duty) for duty in read(sentence, INSTRUCTIONS).duties] == expected


def test_condition_exception_and_words():
    (duty,) = read("如账户余额不足，托管人应立即通知管理人，但系统故障的除外。", INSTRUCTIONS).duties
    assert (duty.condition, duty.action_text, duty.exception) == (
        "如账户余额不足",
        "应立即通知管理人",
        "系统故障的除外",
    )


def test_what_a_limit_measures_is_part_of_its_prohibition():
    (duty,) = read("管理人管理的全部基金所持同一权证，不得超过该权证的10%。").duties
    assert (brief(duty), duty.action_text[:5]) == ("manager prohibition invest", "管理人管理")


def test_items_take_actor_and_modality_from_their_lead_in():
    body = "（一）托管人应当履行下列职责：\n1、保管基金财产；\n2、办理结汇；\n3、中国证监会规定的其他职责。"
    items = [duty for duty in read(body, "基金财产的保管").duties if duty.clause != "2.1"]
    assert [(duty.clause, duty.actors, duty.modality) for duty in items] == [
        (path, ("custodian",), "obligation") for path in ("2.1.1", "2.1.2", "2.1.3")
    ]


def test_every_item_of_the_bans_is_a_prohibition():
    body = "（一）管理人向持有人承诺收益。\n（二）托管人无故拖延付款。\n（三）违反规定对外担保。"
    assert [(duty.actors, duty.modality) for duty in read(body, "禁止行为").duties] == [
        (("manager",), "prohibition"),
        (("custodian",), "prohibition"),
        (("manager", "custodian"), "prohibition"),
    ]


def test_a_list_of_cases_holds_no_duties():
    body = "（一）有下列情形之一的，本协议终止：\n1、托管人解散，由其他托管人接管；\n2、管理人不能继续履职。"
    assert read(body, "托管协议的变更、终止与基金财产的清算").duties == ()
