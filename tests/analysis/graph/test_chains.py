import pytest

from extractor.analysis.graph.wording import cue, events_in
from extractor.export.chain_picture import chain_svg
from extractor.vocabulary import entries
from tests.duty_samples import SUPERVISION, drafted, library_of, outline, samples
from tests.pictures import Picture

NOTICE = (0, "triggers", "custodian", "manager")
REPLY = (1, "answered_by", "manager", "custodian")


def chains_of(tmp_path, *chapters, event=None):
    with library_of(tmp_path, drafted(*chapters)) as library:
        return library.chains(1, event)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "托管人发现管理人违规操作的，应书面通知管理人。管理人接到通知后应在次日答复托管人并改正。"
            "管理人逾期不改正的，托管人应报告中国证监会。",
            [NOTICE, REPLY, (2, "if_unmet", "custodian", "regulator")],
        ),
        (
            "托管人认为投资违反约定的，应提示管理人在5个工作日内整改。管理人到期仍未纠正的，托管人有权向中国证监会报告。",
            [NOTICE, (1, "if_unmet", "custodian", "regulator")],
        ),
        (
            "（一）托管人发现投资超出约定范围的，应当通知管理人纠正。\n（二）管理人应当书面回复托管人。\n"
            "（三）管理人拒不纠正的，托管人应当报告中国证监会。",
            [NOTICE, REPLY, (1, "if_unmet", "custodian", "regulator")],
        ),
        (
            "托管人发现违规交易时，应通知管理人改正。管理人应配合托管人的工作。期限届满前，托管人可以复查。",
            [NOTICE, (1, "followed_by", "custodian", "")],
        ),
        (
            "托管人发现违规交易时，应通知管理人。由此产生的损失由管理人承担。",
            [NOTICE, (1, "if_loss", "manager", "")],
        ),
        (
            "托管人在监督时发现问题的，应通知管理人。管理人没有按期纠正的，托管人应报告中国证监会。",
            [NOTICE, (1, "if_unmet", "custodian", "regulator")],
        ),
    ],
    ids=["reply", "time set by the notice", "across sections", "check again", "loss", "no word for breach"],
)
def test_a_breach_is_followed_in_other_words(tmp_path, text, expected):
    (chain,) = chains_of(tmp_path, f"{SUPERVISION}\n{text}", event="breach")
    assert outline(chain) == expected


@pytest.mark.parametrize(
    "unrelated",
    [
        "管理人应每年更新交易对手名单。",
        "管理人收到分红方案后应予公告。",
        "没有管理人的授权，托管人不得动用基金财产。",
        "托管人擅自划款的，应赔偿由此造成的损失。",
        "管理人未提供名单的，托管人有权暂缓执行。",
    ],
)
def test_a_sentence_that_only_stands_next_to_a_chain_is_no_step_of_it(tmp_path, unrelated):
    text = f"{SUPERVISION}\n托管人发现违规交易时，应通知管理人。{unrelated}"
    assert [outline(chain) for chain in chains_of(tmp_path, text, event="breach")] == [[NOTICE]]


def test_a_failure_belongs_to_the_notice_of_its_own_section(tmp_path):
    text = (
        "（一）托管人发现违规交易时，应通知管理人纠正。\n"
        "（二）托管人发现违规列支费用的，应提示管理人。管理人未按期纠正的，托管人应报告中国证监会。"
    )
    assert [len(chain.steps) for chain in chains_of(tmp_path, f"{SUPERVISION}\n{text}", event="breach")] == [1, 2]


def test_no_link_leaves_its_chapter(tmp_path):
    first = f"{SUPERVISION}\n托管人发现违规交易时，应通知管理人纠正。"
    (chain,) = chains_of(tmp_path, first, "基金费用\n管理人未纠正的，托管人应报告中国证监会。", event="breach")
    assert outline(chain) == [NOTICE]


def test_obstruction_starts_afresh_though_it_speaks_of_a_failure_to_correct(tmp_path):
    text = "托管人发现违规交易时，应通知管理人改正。管理人阻挠监督且经警告仍不改正的，托管人应报告中国证监会。"
    (chain,) = chains_of(tmp_path, f"{SUPERVISION}\n{text}", event="breach")
    assert [trigger.event for trigger in chain.triggers] == ["breach", "obstruction"]
    assert outline(chain) == [NOTICE, (0, "triggers", "custodian", "regulator")]


def test_the_custodians_own_breach_is_another_event(tmp_path):
    text = "基金管理人对基金托管人的业务核查\n管理人发现托管人违反本协议的，应通知托管人改正。"
    assert [chain.event for chain in chains_of(tmp_path, text)] == ["custodian_breach"]


def test_the_items_of_a_procedure_follow_each_other(tmp_path):
    text = (
        "基金管理人和基金托管人的更换\n（一）基金托管人的更换程序\n1、基金管理人应提名继任者。\n"
        "2、基金份额持有人大会应作出决议。\n3、新任基金托管人应核对财产。"
    )
    (chain,) = chains_of(tmp_path, text, event="replacement")
    assert (chain.event, chain.triggers[0].clause) == ("custodian_replacement", "2.1")
    assert [step[:3] for step in outline(chain)] == [
        (0, "triggers", "manager"),
        (1, "next_step", "holders"),
        (2, "next_step", "custodian"),
    ]
    assert chain.steps[-1].text == "新任基金托管人应核对财产"


def test_a_clause_says_which_party_is_replaced_where_its_title_does_not(tmp_path):
    text = "基金管理人和基金托管人的更换\n（一）托管人职责终止后，应移交财产。管理人应予配合。"
    (chain,) = chains_of(tmp_path, text)
    assert (chain.event, len(chain.triggers), len(chain.steps)) == ("custodian_replacement", 1, 2)


def test_replacing_a_sender_of_instructions_is_no_replacement_of_a_party(tmp_path):
    text = "指令的发送\n管理人更换被授权人的，应提前通知托管人。"
    assert [chain.event for chain in chains_of(tmp_path, text)] == ["authorisation_change"]


def test_a_chain_follows_the_reviews(tmp_path):
    text = "托管人发现违规交易时，应通知管理人改正。管理人逾期未改正的，托管人应报告中国证监会。"
    with library_of(tmp_path, drafted(f"{SUPERVISION}\n{text}")) as library:
        notice, report = library.chains(1, "breach")[0].steps
        library.correct_fact(1, "duties", notice.duties[0], {"action_text": "应致函管理人改正"}, reviewer="某某")
        assert library.chains(1, "breach")[0].steps[0].text == "应致函管理人改正"
        library.reject_fact(1, "duties", report.duties[0], reviewer="某某")
        assert outline(library.chains(1, "breach")[0]) == [NOTICE]


@pytest.mark.parametrize("event", ["breach", "wrong_instruction", "pricing_error", "shortfall", "replacement"])
def test_the_samples_have_each_kind_of_chain(tmp_path, event):
    with library_of(tmp_path, *samples()) as library:
        assert [fund.name for fund in library.funds() if not library.chains(fund, event)] == []


@pytest.fixture(scope="module")
def real(real_agreement, tmp_path_factory):
    names = ("puyin", "hsbc", "changsheng", "huaan", "minsheng", "sitfm")
    with library_of(tmp_path_factory.mktemp("real"), *map(real_agreement, names)) as library:
        yield library


def words(step, actor):
    return {(each.word or (int(each.amount), each.unit)) for each in step.deadlines if each.actors == (actor,)}


def test_puyin_notifies_gets_a_reply_may_check_again_and_reports(real):
    (chain,) = real.chains("浦银", "breach", clause="3.9")
    steps = [step for step in chain.steps if step.clause == "3.9"]
    assert outline(chain)[:4] == [
        NOTICE,
        REPLY,
        (1, "followed_by", "custodian", ""),
        (2, "if_unmet", "custodian", "regulator"),
    ]
    assert [step.modality for step in steps] == ["obligation", "obligation", "right", "obligation"]
    assert "next_working_day" in words(steps[1], "manager")


def test_hsbc_gives_ten_working_days_and_reports_a_major_breach_at_once(real):
    (chain,) = real.chains("汇丰", "breach", clause="3.1")
    notice, report, major = chain.steps
    assert words(notice, "manager") == {(10, "working_day")}
    assert (report.after, report.link, report.recipients) == (notice.key, "if_unmet", ("regulator",))
    assert [trigger.event for trigger in chain.triggers] == ["breach", "major_breach"]
    assert "regulator" in major.recipients
    assert words(major, "custodian") == {"immediately"}


def test_every_full_agreement_escalates_an_uncorrected_breach_to_the_regulator(real):
    for fund in real.funds():
        steps = (step for chain in real.chains(fund, "breach") for step in chain.steps)
        assert any(step.link == "if_unmet" and "regulator" in step.recipients for step in steps), fund.name


@pytest.mark.parametrize("fund", ["浦银", "汇丰"])
@pytest.mark.parametrize(
    ("event", "actor", "modality", "action"),
    [
        ("wrong_instruction", "custodian", "right", "refuse"),
        ("pricing_error", "manager", "liability", "compensate"),
        ("shortfall", "custodian", "obligation", "notify"),
        ("manager_replacement", "manager", "obligation", "hand_over"),
        ("custodian_replacement", "regulator", "obligation", "appoint"),
    ],
)
def test_real_agreements_have_the_other_chains(real, fund, event, actor, modality, action):
    steps = (step for chain in real.chains(fund, event) for step in chain.steps)
    assert any(actor in step.actors and step.modality == modality and action in step.actions for step in steps)


def test_every_step_quotes_its_clause_and_follows_something_before_it(real):
    for fund in real.funds():
        texts = {clause.path: clause.text for clause in real.clauses(fund)}
        for chain in real.chains(fund) + real.chains(fund, "other"):
            assert all(trigger.text in texts[trigger.clause] for trigger in chain.triggers)
            known = {trigger.key for trigger in chain.triggers}
            for step in chain.steps:
                assert step.after in known
                assert step.key not in known
                assert step.text in texts[step.clause]
                known.add(step.key)


@pytest.mark.parametrize(
    "entry",
    [each for each in entries("events").values() if each.patterns],
    ids=lambda entry: entry.id,
)
def test_an_event_is_the_first_found_in_its_example(entry):
    assert next(events_in(entry.example)) == entry.id


@pytest.mark.parametrize("entry", entries("link_cues").values(), ids=lambda entry: entry.id)
def test_a_cue_is_found_in_its_example(entry):
    assert cue(entry.id, entry.example)


@pytest.mark.parametrize(
    ("text", "event", "links"),
    [
        (
            "指令的发送\n托管人因疏忽漏执行合规指令的，应立即补办；如导致基金受损失的，由托管人赔偿。",
            "failed_instruction",
            ["triggers", "if_loss"],
        ),
        ("指令的发送\n管理人未给托管人预留处理时间的，托管人不承担责任。", "late_instruction", ["triggers"]),
        ("交易及清算交收安排\n因管理人原因导致交收失败的，管理人应赔偿损失。", "failed_settlement", ["triggers"]),
        (
            f"{SUPERVISION}\n托管人应监督基金的投资。托管人未能监督到位的，应承担相应责任。",
            "failed_supervision",
            ["triggers"],
        ),
        (
            "违约责任\n（一）任何一方违反本协议的，应赔偿对方的损失。\n（二）一方违约的，另一方应设法减少损失。",
            "breach_of_contract",
            ["triggers", "triggers"],
        ),
    ],
)
def test_a_mishap_has_a_chain_of_its_own(tmp_path, text, event, links):
    (chain,) = chains_of(tmp_path, text)
    assert (chain.event, [step.link for step in chain.steps]) == (event, links)


@pytest.mark.parametrize(
    "text",
    [
        "指令的发送\n头寸充足的，托管人不得拖延执行指令。",
        "基金份额持有人名册的保管\n对权益登记日的持有人名册，托管人应妥善保管。",
        f"{SUPERVISION}\n托管人认为资料有欠缺的，有权要求管理人补充。",
        "交易及清算交收安排\n交易对手违约的，管理人应负责追偿。",
    ],
)
def test_words_that_only_resemble_an_event_start_no_chain(tmp_path, text):
    assert chains_of(tmp_path, text) == []


def test_two_cases_of_one_event_each_keep_their_condition(tmp_path):
    text = "指令的发送\n托管人如发现指令违反约定，如尚未成交，则应拒绝执行；如已经成交，则应通知管理人。"
    (chain,) = chains_of(tmp_path, text)
    assert [trigger.text for trigger in chain.triggers] == ["托管人如发现指令违反约定"]
    assert [step.condition for step in chain.steps] == ["如尚未成交", "如已经成交"]


@pytest.mark.parametrize(
    ("text", "event"),
    [
        (
            "估值\n（一）估值错误的处理\n1、处理步骤如下：\n（1）管理人应查明原因；\n（2）管理人应评估损失；\n"
            "（3）净值错误达到0.5%的，管理人应公告。",
            "pricing_error",
        ),
        (
            "基金管理人和基金托管人的更换\n（一）同时更换\n1、提名：持有人应提名继任者。\n2、表决：持有人大会应作出决议。\n"
            "3、公告：新任管理人应发布公告。",
            "replacement",
        ),
        (
            "基金管理人和基金托管人的更换\n（一）托管人的更换程序\n1、管理人应提名继任者。\n2、交接\n"
            "（1）原托管人应移交财产。\n（2）新任托管人应核对财产。",
            "replacement",
        ),
        (
            "基金收益分配\n（一）分配流程：\n1、管理人应拟定方案；\n2、托管人应复核方案；\n3、管理人应公告方案。",
            "other",
        ),
    ],
    ids=["under a mishap", "named steps", "steps within a step", "no known event"],
)
def test_the_steps_of_any_procedure_are_one_chain(tmp_path, text, event):
    (chain,) = chains_of(tmp_path, text, event=event)
    assert [step[:2] for step in outline(chain)] == [(0, "triggers"), (1, "next_step"), (2, "next_step")]


def test_the_steps_of_a_liquidation_need_not_repeat_who_takes_them(tmp_path):
    text = (
        "托管协议的终止与基金财产的清算\n（一）清算程序：\n（1）清算组接收全部财产；\n（2）变现非现金资产；\n"
        "（3）编制清算报告；\n（4）分配剩余财产。"
    )
    (chain,) = chains_of(tmp_path, text, event="termination")
    links = ["triggers", "next_step", "next_step", "next_step"]
    assert [step[:3] for step in outline(chain)] == [
        (rank, link, "liquidation_group") for rank, link in enumerate(links)
    ]


BREACH = f"{SUPERVISION}\n（一）托管人发现违规交易时，应通知管理人改正。管理人逾期未改正的，托管人应报告中国证监会。"


@pytest.mark.parametrize(
    ("sentence", "links"),
    [
        ("指令有误的，按第2.1条处理。", ["handled_under", "if_unmet"]),
        ("指令有误的，参照本协议第二条第（一）款的约定办理。", ["handled_under", "if_unmet"]),
        ("指令有误的，适用第二条第（一）款。", ["handled_under", "if_unmet"]),
        ("指令有误的，托管人应拒绝执行，并按第2.1条处理。", ["triggers", "refers_to", "if_unmet"]),
        ("指令有误的，托管人应拒绝执行。后续事宜依照第2.1条处理。", ["triggers", "refers_to", "if_unmet"]),
        ("指令有误的，托管人应拒绝执行第2.1条所述的交易。", ["triggers"]),
        ("指令有误的，托管人应拒绝执行，并按第2.9条处理。", ["triggers"]),
    ],
)
def test_a_pointer_is_followed(tmp_path, sentence, links):
    (chain,) = chains_of(tmp_path, BREACH, f"指令的发送\n{sentence}", event="wrong_instruction")
    assert (chain.clause, [step.link for step in chain.steps]) == ("3", links)
    assert Picture(chain_svg(chain)).faults() == []
    if len(links) > 1:
        assert (chain.clauses, chain.steps[-1].recipients) == (("3", "2.1"), ("regulator",))
        assert chain.steps[-2].condition == "托管人发现违规交易时"


def test_the_clause_pointed_at_keeps_its_own_chain(tmp_path):
    (chain,) = chains_of(tmp_path, BREACH, "指令的发送\n指令有误的，按第2.1条处理。", event="breach")
    assert outline(chain) == [NOTICE, (1, "if_unmet", "custodian", "regulator")]


def test_pointers_at_each_other_end(tmp_path):
    text = (
        "指令的发送\n（一）指令有误的，托管人应拒绝执行，并按第2.2条处理。\n"
        "（二）头寸不足的，托管人应通知管理人，并按第2.1条处理。"
    )
    chains = chains_of(tmp_path, text)
    assert [[step.clause for step in chain.steps] for chain in chains] == [["2.1", "2.2"], ["2.2", "2.1"]]


def test_a_step_says_which_of_the_two_parties_it_is_for(tmp_path):
    (chain,) = chains_of(tmp_path, "违约责任\n一方违约的，另一方应设法减少损失。")
    assert chain.steps[0].text == "另一方应设法减少损失"
