import pytest

from tests.duty_samples import SUPERVISION, drafted, library_of, outline, samples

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
