"""Each table is a kind of fault that a duty must not have. A duty is written as actor, modality and words."""

import pytest

from tests.extract.wording import INSTRUCTIONS, SUPERVISION, read

WHO_AND_HOW = {
    # A party inside an object is not the subject.
    "托管人对他人占有的本基金资产不负保管责任。": ["custodian exemption"],
    "销户由管理人按规定，委托有往来的证券公司负责办理。": ["manager obligation"],
    # 其 is the party that opens the phrase.
    "管理人提前赎回理财的损失由其承担。": ["manager liability"],
    "托管人以固有财产担责，其债权人不得查封基金财产。": ["custodian liability", "other prohibition"],
    # Whoever is hired, or takes a step on the way, does not take over the sentence.
    "管理人应聘请律师事务所见证，出具见证意见。": ["manager obligation"],
    "年报经会计师事务所审阅并由律师事务所签章后报中国证监会备案。": [],
    "管理人应提供名单，以便托管人设置参数，对交易进行核对，对异常进行核查。": ["manager obligation"],
    "若管理人算错净值，托管人没有发现，应赔偿持有人。": ["manager liability"],
    "管理人公告后，本基金适用新规，无需召开持有人大会。": ["manager exemption"],
    "托管人、及其境外托管人应保管凭证。": ["custodian+overseas_custodian obligation"],
    # A modal that describes a noun, or stands in a supposition, asks nothing.
    "托管人依照合同中实际可以核实事项的约定，核对账目。": ["custodian obligation"],
    "公告日为法规规定需要披露净值的日期。": [],
    "管理人应将名单限制在为核算而需要使用名单的人员之内。": ["manager obligation"],
    "担保品限于可由登记机构负责过户，并可在场内转让的债券。": [],
    "如暂时不能全额付款，管理人应公告。": ["manager obligation"],
    "如果通知后十日内双方仍不能和解，则任何一方有权起诉。": ["manager+custodian right"],
    "如果已经成交的回购需要撤销，管理人应通知托管人。": ["manager obligation"],
    "由券商或期货公司原因导致的透支，由管理人承担。": ["manager liability"],
    "托管人应当保管的资料包括账册。": ["custodian obligation"],
    # What is so already, or how a thing must be, is no deed.
    "托管人已取得结算资格。": [],
    "名册由登记机构编制，至少应包括户名。": ["registrar obligation"],
    # Never the opposite.
    "持有人不对该笔存款享有优先权。": ["holders prohibition"],
    "管理人对无足额头寸的违约承担责任。": ["manager liability"],
    "管理人因没有履行通知义务，给托管人造成的损失，管理人予以赔偿。": ["manager liability"],
    "存款银行应出具函件确认对本息承担偿付义务。": ["other obligation"],
    "管理人可以但无义务垫付款项，然后再向对手方追偿。": ["manager right", "manager exemption", "manager right"],
}
WORDS = {
    # A comma inside a predicate cuts nothing.
    "托管人委托境外托管人依照当地惯例，开立账户。": ["委托境外托管人依照当地惯例，开立账户"],
    "托管人负责按照约定的核算方法，为基金记账。": ["负责按照约定的核算方法，为基金记账"],
    "托管人应对费用计提、收益分配，份额折算等，进行核查。": ["应对费用计提、收益分配，份额折算等，进行核查"],
    "差额由双方核对后，进行调整。": ["差额由双方核对后，进行调整"],
    "管理人在签订借款合同时应留存正本。": ["应留存正本"],
    "托管人依约定对管理人买卖债券时面临的风险进行监督。": ["依约定对管理人买卖债券时面临的风险进行监督"],
    "托管人在办理结算的银行处，按当地规则开立账户。": ["按当地规则开立账户"],
    "双方本着保护持有人的原则，签订补充协议。": ["签订补充协议"],
    "认购款应存入专户，该专户由管理人开立。": ["认购款应存入专户", "该专户由管理人开立"],
    "托管人应自身，并确保其代理人保存数据。": ["应自身，并确保其代理人保存数据"],
    # An object that runs on, or a content that follows.
    "管理人应遵守证券法，以及交易所的各项规则。": ["应遵守证券法，以及交易所的各项规则"],
    "管理人应在合同中载明，存单不得质押。": ["应在合同中载明，存单不得质押"],
    "管理人应确认，名单无误，并寄出正本。": ["应确认，名单无误", "寄出正本"],
    # An object that is shared with a neighbour.
    "管理人应将方案报中国证监会备案并公告。": ["应将方案报中国证监会备案", "应将方案报中国证监会备案并公告"],
    "管理人应计算收益率，以邮件发送给托管人。": ["应计算收益率", "应计算收益率，以邮件发送给托管人"],
    "管理人应起草并披露方案。": ["应起草并披露方案", "披露方案"],
    "管理人应查明原因，进行调整。": ["应查明原因", "进行调整"],
    "托管人有权退回指令，并应通知管理人。": ["有权退回指令", "应通知管理人"],
    # An object that stands before.
    "存单的挂失，由托管人按指令办理。": ["存单的挂失，由托管人按指令办理"],
    "持有人退回的款项，托管人应及时划付。": ["持有人退回的款项，托管人应及时划付"],
    "托管人对月报复核后发送给管理人。": ["对月报复核后发送给管理人"],
    "由此引起的延误托管人免责。": ["由此引起的延误托管人免责"],
    "管理人发给券商的函件应加盖公章。": ["管理人发给券商的函件应加盖公章"],
    "指令迟到，致使款项未能划出的损失由管理人承担。": ["指令迟到，致使款项未能划出的损失由管理人承担"],
    "因此引起的罚息由管理人承担。": ["因此引起的罚息由管理人承担"],
    "管理人可以更换券商，此前已成交的回购，仍应依约结算。": ["可以更换券商", "此前已成交的回购，仍应依约结算"],
    # A period keeps the day from which it runs.
    "托管人在收到月报后3日内复核账目。": ["在收到月报后3日内复核账目"],
}
CONDITIONS = {
    # A definition, a plain fact, or a time inside a noun is no condition.
    "公证费是指公证过程中发生的费用，公证费由管理人支付。": [None],
    "调解书对双方均有约束力，调解费由管理人承担。": [None],
    "核算过程中的差异须及时公告。": [None],
    "未到期存款利息由存款银行承担。": [None],
    # One predicate's loss is not the next one's case.
    "过错方对其导致的直接损失负责，不对预期收益负责。": ["对其导致的直接损失", None],
    # A condition is whole.
    "如果券商违约，并且依据判决，管理人已经赔付，则管理人有权追偿。": ["如果券商违约，并且依据判决，管理人已经赔付"],
    "托管人不承担因停电造成的延误及损失。": ["因停电造成的延误及损失"],
    "因停电造成的损失均应由管理人承担。": ["因停电造成的损失"],
    "监管部门修改存款政策，管理人公告后，可以调整名单。": ["监管部门修改存款政策，管理人公告后"],
    "封闭期满，管理人将份额转为开放式份额。": ["封闭期满"],
    "在符合风控制度的要求下，托管人可以垫款。": ["在符合风控制度的要求下"],
    "对于进行回购产生的应收款项，应由管理人负责催收。": ["对于进行回购产生的应收款项"],
    "对于进行回购产生的应收款项，如到期未付，管理人应催收。": ["对于进行回购产生的应收款项，如到期未付"],
    "否则，托管人有权止付。": ["否则"],
    "一方违约，给对方造成损失的，应当赔偿；给基金造成损失的，应当补足。": [
        "一方违约，给对方造成损失的",
        "一方违约，给基金造成损失的",
    ],
}
EXCEPTIONS = {
    "除另有约定外，托管人不得垫款，管理人应补足头寸。": ["除另有约定外", None],
    "管理人应补足头寸，托管人不得垫款，但日间透支除外。": [None, "日间透支除外"],
    "除另有约定外，托管人不得垫款，并应通知管理人。": ["除另有约定外", "除另有约定外"],
}


@pytest.mark.parametrize(("sentence", "expected"), WHO_AND_HOW.items())
def test_actor_and_modality(sentence, expected):
    assert [f"{'+'.join(duty.actors)} {duty.modality}" for duty in read(sentence, INSTRUCTIONS).duties] == expected


@pytest.mark.parametrize(("sentence", "expected"), WORDS.items())
def test_the_words_are_whole(sentence, expected):
    assert [duty.action_text for duty in read(sentence, INSTRUCTIONS).duties] == expected


@pytest.mark.parametrize(("sentence", "expected"), CONDITIONS.items())
def test_conditions(sentence, expected):
    assert [duty.condition for duty in read(sentence, INSTRUCTIONS).duties] == expected


@pytest.mark.parametrize(("sentence", "expected"), EXCEPTIONS.items())
def test_an_exception_stays_with_the_party_that_it_speaks_of(sentence, expected):
    assert [duty.exception for duty in read(sentence, INSTRUCTIONS).duties] == expected


@pytest.mark.parametrize("sentence", ["净值≤10亿元的部分按0.5%计提。", "本基金资产净值不超过2亿元的部分，免收费用。"])
def test_a_bound_that_picks_out_a_portion_forbids_nothing(sentence):
    assert not read(sentence, SUPERVISION).duties


def test_what_must_be_written_into_a_contract_is_no_deed_of_the_writer():
    body = "（一）管理人应在经纪合同中写明下列事项：\n1、存放的资金不得挪用；\n2、存放在券商的证券须登记。"
    assert [duty.clause for duty in read(body, INSTRUCTIONS).duties] == ["2.1"]


def test_a_filing_with_no_actor_leaves_a_trace():
    unread = read("补充协议报中国证监会备案。", INSTRUCTIONS).unread
    assert [each.kind for each in unread] == ["statement"]
