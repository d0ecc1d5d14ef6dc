import subprocess
import sys

import pytest

from extractor.errors import InputError, NotFoundError
from extractor.vocabulary import entries
from tests.duty_samples import SUPERVISION, drafted, library_of, samples

DUTIES = f"""{SUPERVISION}
（一）托管人应将监督结果通知管理人。托管人有权向中国证监会报告。管理人和托管人应相互提供关联方名单。
（二）指令有误的，托管人有权拒绝执行。由此造成的损失由管理人承担，托管人不承担责任。
（三）本基金持有一家公司发行的证券，不超过基金资产净值的10%。
（四）因市场波动导致比例超标的，管理人应在10个交易日内调整。"""


@pytest.fixture
def library(tmp_path):
    with library_of(tmp_path, drafted(DUTIES)) as opened:
        yield opened


def test_every_edge_cites_a_clause_and_joins_the_kinds_of_node_that_it_should(tmp_path):
    with library_of(tmp_path, *samples()) as library:
        for fund in library.funds():
            graph, paths = library.graph(fund), {clause.path for clause in library.clauses(fund)}
            assert {kind for _, kind in graph.nodes(data="kind")} == {"party", "duty", "event", "limit"}
            for source, target, edge in graph.edges(data=True):
                joins = f"{graph.nodes[source]['kind']}_to_{graph.nodes[target]['kind']}"
                assert entries("edge_kinds")[edge["kind"]].group == joins
                assert edge["clause"] in paths


def test_a_limit_leads_to_its_cure(library):
    graph = library.graph(1)
    (event,) = (target for _, target, kind in graph.out_edges("limit:1", keys=True) if kind == "breached_in")
    assert [graph.nodes[duty]["clause"] for duty in graph.successors(event)] == ["2.4"]


def test_what_the_custodian_owes_is_counted_by_recipient(library):
    assert library.owed(1, "custodian", "manager").by_action == {"notify": 1, "send": 1}
    assert library.owed(1, "托管人", "regulator").by_modality == {"right": 1}
    assert library.owed(1, "custodian", "manager", action="send").by_topic == {"custodian_supervision": 1}
    assert library.owed(1, "custodian", "holders").duties == ()


def test_a_mutual_duty_is_an_arrow_each_way_and_none_to_oneself(library):
    arrows = {(arrow.source, arrow.target): arrow.count for arrow in library.party_map(1).arrows}
    assert arrows == {("custodian", "manager"): 2, ("manager", "custodian"): 1, ("custodian", "regulator"): 1}


def test_a_loss_names_the_event_that_its_sentence_points_back_at(library):
    losses = [(loss.duty.actors, loss.duty.modality, loss.event) for loss in library.losses(1)]
    assert losses == [
        (("manager",), "liability", "wrong_instruction"),
        (("custodian",), "exemption", "wrong_instruction"),
    ]
    (exempt,) = library.losses(1, "custodian")
    assert exempt.case.startswith("指令有误的")


def test_a_clock_time_stays_whole_in_the_case_of_an_exemption(tmp_path):
    with library_of(tmp_path, drafted("指令的发送\n对15:00以后收到的指令，托管人不承担责任。")) as library:
        assert [loss.case for loss in library.losses(1)] == ["对15:00以后收到的指令"]


@pytest.mark.parametrize(
    ("text", "case"),
    [
        ("托管人擅自划款的，应立即追回；如造成损失的，由托管人赔偿。", "托管人擅自划款的 … 如造成损失的"),
        ("托管人遗失凭证的，应申请补办。相关损失由托管人承担。", "托管人遗失凭证的"),
        (
            "存单逾期未兑付的，托管人应通知管理人。由此造成损失的，管理人应追偿。托管人对此不承担责任。",
            "存单逾期未兑付的 … 由此造成损失的",
        ),
        ("管理人应保证数据真实。否则，由管理人承担责任。", "管理人应保证数据真实 … 否则"),
        ("托管人收到指令时，应核对印鉴。因管理人重复发送指令，托管人对此不承担责任。", "因管理人重复发送指令"),
        ("托管人遗失凭证的，应申请补办。\n管理人泄露秘密的，应赔偿损失。", "管理人泄露秘密的"),
    ],
)
def test_a_losss_case_has_the_fault_that_leads_to_it_and_no_other(tmp_path, text, case):
    with library_of(tmp_path, drafted(f"指令的发送\n{text}")) as library:
        assert [loss.case for loss in library.losses(1)] == [case]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("管理人可以调低费率，无须召开持有人大会审议。", 0),
        ("银行费用由托管人扣划，管理人不必出具指令。", 0),
        ("托管人无需审核单据的真伪。", 1),
        ("托管人无需承担赔偿责任。", 1),
        ("逾时收到指令的，托管人不保证当日划出。", 1),
    ],
)
def test_an_exemption_is_a_loss_unless_it_only_spares_a_formality(tmp_path, text, count):
    with library_of(tmp_path, drafted(f"指令的发送\n{text}")) as library:
        assert len(library.duties(modality="exemption")) == 1
        assert len(library.losses(1)) == count


def test_peers_are_matched_by_meaning_and_not_by_wording(tmp_path):
    own = drafted("基金财产的保管\n托管人应妥善保管重大合同。管理人应每年向托管人提供反洗钱资料。")
    peers = (
        drafted("基金财产的保管\n重大合同的正本由托管人保存。托管人应核对持有人名册。", name="某某乙"),
        drafted("基金财产的保管\n托管人负责留存各项重大合同。托管人须复核名册。", name="某某丙"),
    )
    with library_of(tmp_path, own, *peers) as library:
        report = library.peer_duties("某某甲")
        assert [(each.party, each.subject, each.peers_with) for each in report.extra] == [
            ("manager", "money_laundering", 0)
        ]
        assert [(each.party, each.action, each.subject, each.peers_with) for each in report.lacking] == [
            ("custodian", "review", "register", 2)
        ]
        assert "某某乙" in report.lacking[0].fund.name
        assert library.peer_duties("某某甲", party="custodian").extra == ()


def test_a_fund_alone_has_no_peers(library):
    with pytest.raises(InputError, match="no peers"):
        library.peer_duties(1)


def test_an_institution_is_one_node_whatever_its_short_name(tmp_path):
    first = drafted(DUTIES, custodian="中国某甲银行股份有限公司")
    second = drafted(DUTIES, name="某某乙", manager="某乙基金管理有限公司", custodian="某甲银行")
    third = drafted(DUTIES, name="某某丙", custodian="某丙银行股份有限公司")
    with library_of(tmp_path, first, second, third) as library:
        bank = library.institution("某甲银行")
        assert bank.counterparts == {"某某基金管理有限公司": 1, "某乙基金管理有限公司": 1}
        assert bank.by_recipient == {"manager": 4, "regulator": 2}
        graph = library.library_graph()
        assert sum(kind == "institution" for _, kind in graph.nodes(data="kind")) == 4
        edges = list(graph.out_edges(f"institution:{bank.id}", data=True))
        assert [target for _, target, edge in edges if edge["kind"] == "keeps"] == ["fund:1", "fund:2"]
        assert len({edge["fund"] for _, _, edge in edges if edge["kind"] == "owes"}) == 2
        assert [mandate.role for mandate in library.institution("某某基金").mandates] == ["manager", "manager"]
        for name in ("银行", "某丁银行", ""):
            with pytest.raises(NotFoundError):
                library.institution(name)


def test_ingest_does_not_load_networkx():
    code = "import sys, extractor.api.library; sys.exit(bool({'networkx', 'holidays'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
