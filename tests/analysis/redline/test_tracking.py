import io
import json
import random
from dataclasses import replace
from pathlib import Path

import docx
import pytest
from click.testing import CliRunner

import extractor
from extractor.analysis.redline import redline_of
from extractor.api.parsing import parse_bytes
from extractor.cli import main
from extractor.export.annotated import annotated_file
from extractor.export.redline_files import redline_file
from extractor.model import Annotation
from tests.counterparty_file import THEM, US, Comment, Edit, counterparty_file, our_file, sample_text
from tests.made_documents import document_of
from tests.web.client import Client

TEXT = """某某债券型证券投资基金托管协议
基金管理人：某某基金管理有限公司
一、基金财产的保管
（一）托管人应当安全保管基金财产，不得挪作他用。账目应当每日核对，差异应当在3日内查明。
印章由托管人指定专人保管，使用时应当登记。
（二）账户由托管人开立，管理人应当给予配合。
（三）重大合同的原件由管理人保存，期限为20年。
二、基金费用
（一）托管费的年费率是0.05%，按月支付。
（二）其他费用凭发票据实列支，不得预提。
"""
NOTE = [Comment("某某债券型", "请审阅。")]
OURS = Edit("差异应当在", "3", "2", author=US), Edit("给予配合。", "", "开户费用由托管人承担。", author=US)


def text_with(tracked=(), untracked=(), comments=NOTE):
    return parse_bytes(counterparty_file(TEXT, tracked=tracked, untracked=untracked, comments=comments), "a.docx")


def verdicts(old, new, **options):
    redline = redline_of(old, new, **options)
    return {change.new_clause or change.place: (change.untracked, *change.authors) for change in redline.changes}


@pytest.mark.parametrize(
    "edits",
    [
        [Edit("是", "0.05", "0.08")],
        [Edit("财产，", "不得", "")],
        [Edit("每日核对，", "", "账目应当每日核对，")],
        [Edit("", "印章由托管人指定专人保管，使用时应当登记。\n", "")],
        [Edit("", "（三）重大合同的原件由管理人保存，期限为20年。\n", "")],
        [Edit("20年。\n", "", "（四）托管人对第三方的过错不负责任。\n")],
        [Edit("", "其他费用凭发票据实列支，不得预提", "审计和律师的报酬另行商定")],
        [
            Edit("", "印章由托管人指定专人保管，使用时应当登记。\n", "", moved=True),
            Edit("不得预提。\n", "", "印章由托管人指定专人保管，使用时应当登记。\n", moved=True),
        ],
    ],
)
@pytest.mark.parametrize("is_tracked", [True, False])
def test_one_edit_with_and_without_tracking(edits, is_tracked):
    redline = redline_of(text_with(comments=()), text_with(edits) if is_tracked else text_with((), edits))
    assert redline.changes
    expected = (False, (THEM,)) if is_tracked else (True, ())
    assert {(each.untracked, each.authors) for each in (*redline.changes, *redline.substance)} == {expected}


def test_an_untracked_edit_beside_a_tracked_one_is_told_from_it():
    redline = redline_of(text_with(), text_with([Edit("应当在", "3", "5")], [Edit("财产，", "不得", "可以")]))
    assert [(each.untracked, each.authors) for each in redline.changes] == [(True, (THEM,))]
    assert {"5" in each.after: each.untracked for each in redline.substance} == {True: False, False: True}


@pytest.mark.parametrize(
    ("tracked", "untracked"),
    [
        ([Edit("是", "0.06", "0.08")], [Edit("是", "0.05", "0.06")]),
        ([Edit("年费率是", "", "0.055")], [Edit("是", "0.05", "")]),
    ],
)
def test_a_tracked_change_does_not_cover_an_untracked_one_beneath_it(tracked, untracked):
    assert verdicts(text_with(), text_with(tracked, untracked)) == {"2.1": (True, THEM)}


@pytest.mark.parametrize("old", [{"tracked": OURS}, {"untracked": OURS, "comments": ()}], ids=["marked", "clean copy"])
@pytest.mark.parametrize(
    ("tracked", "untracked", "expected"),
    [
        (OURS, (), {}),
        ([each._replace(author="作者") for each in OURS], (), {}),
        ((), OURS, {}),
        (OURS[:1], (), {"1.2": (True,)}),
        (OURS[1:], (), {"1.1": (True,)}),
        ([*OURS, Edit("费用由", "托管人", "管理人")], (), {"1.2": (False, THEM)}),
        ([*OURS, Edit("应当在", "2", "3")], (), {"1.1": (False, THEM)}),
        ([OURS[0], OURS[1]._replace(new="开户费用由管理人承担。")], (), {"1.2": (True, US)}),
        (OURS, [Edit("日内", "查明", "报告")], {"1.1": (True,)}),
    ],
    ids=["pending", "renamed", "accepted", "rejected", "rejected too", "struck", "put back", "altered", "beside"],
)
def test_what_they_did_with_our_pending_changes(old, tracked, untracked, expected):
    assert verdicts(text_with(**old), text_with(tracked, untracked)) == expected


def test_to_accept_the_wording_that_we_offered_is_no_untracked_change():
    old = text_with()
    at = {clause.path: clause.text for clause in old.clauses}
    offered = [
        Annotation(
            "1.1", at["1.1"].index("账目"), at["1.1"].index("\n"), "", US, "账目应当每日核对，差异应当在2日内查明。"
        ),
        Annotation("1.2", len(at["1.2"]), len(at["1.2"]), "", US, "开户费用由托管人承担。"),
        Annotation("2.2", at["2.2"].index("，"), at["2.2"].index("。"), "", US, ""),
        Annotation("2.1", 0, len(at["2.1"]), "", US, "托管费的年费率是0.04%，按月支付。"),
    ]
    taken = [*OURS, Edit("列支", "，不得预提", "", author=US)]
    assert verdicts(old, text_with((), taken), offered=offered) == dict.fromkeys(("1.1", "1.2", "2.2"), (False, US))
    assert verdicts(old, text_with(taken), offered=offered) == dict.fromkeys(("1.1", "1.2", "2.2"), (False, US))
    more = [OURS[1]._replace(new="开户费用由托管人承担。但以百元为限。"), Edit("是", "0.05", "0.045")]
    found = verdicts(old, text_with((), more), offered=offered)
    assert (found["1.2"][0], found["2.1"]) == (True, (True,))


def test_a_reviewers_request_that_they_accepted_is_not_flagged_in_the_library(tmp_path):
    def reply(*edits):
        return counterparty_file(TEXT, tracked=(), untracked=edits, comments=NOTE)

    with extractor.Library(tmp_path / "library.db") as library:
        library.ingest_bytes("first.docx", reply(), workers=0, draft=True)
        spot = library.spot(1, "2.1", "0.05%")
        library.decide(1, spot, "request", reviewer=US, wording=spot.quote.replace("0.05", "0.04"))
        second = reply(Edit("是", "0.05", "0.04"), Edit("期限为", "20", "15"))
        library.ingest_bytes("second.docx", second, workers=0, draft=True)
        changes = library.diff("1@1", "1@2").changes
    assert [(each.new_clause, each.untracked, each.authors) for each in changes] == [
        ("1.3", True, ()),
        ("2.1", False, (US,)),
    ]


def test_without_markup_in_a_word_file_nothing_is_said():
    new = text_with((), [Edit("是", "0.05", "0.08")])
    clean = replace(new, document=replace(new.document, markup=()))
    pdf = replace(new, document=replace(new.document, format="pdf"))
    assert verdicts(text_with(), clean) == verdicts(text_with(), pdf) == {"2.1": (None,)}


def random_edits(document, chance, count):
    """Each in a clause of its own, and inside its first paragraph."""
    for clause in chance.sample([each for each in document.clauses if len(each.text.partition("\n")[0]) > 30], count):
        start = chance.randint(5, 20)
        words = chance.choice(
            [("", "另经书面同意后"), (clause.text[start : start + 6], ""), (clause.text[start : start + 3], "酌情")]
        )
        yield Annotation(clause.path, start, start + len(words[0]), "", THEM, words[1])


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_are_told_apart(seed):
    old = parse_bytes(our_file(), "old.docx")
    edits = list(random_edits(old.document, random.Random(seed), 40))
    # Half are accepted, by setting the text afresh.
    silent = document_of(annotated_file(our_file(), old.document, edits[:20]).content)
    data = annotated_file(None, silent, edits[20:]).content
    assert verdicts(old, parse_bytes(data, "new.docx")) == {
        each.clause: (True,) if rank < 20 else (False, THEM) for rank, each in enumerate(edits)
    }


def test_untracked_changes_are_flagged_wherever_the_redline_is_shown(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ours.txt").write_text(sample_text(), encoding="utf-8")
    Path("reply.docx").write_bytes(counterparty_file())
    with extractor.Library() as library:
        library.ingest("ours.txt", "reply.docx", workers=0)
        redline = library.diff("1@1", "1@2")
    assert redline.changes == extractor.diff(Path("ours.txt"), Path("reply.docx")).changes
    changes = json.loads(CliRunner().invoke(main, ["diff", "1@1", "1@2", "--json"]).stdout)
    assert [(each["new_clause"], each["untracked"], each["authors"]) for each in changes] == [
        ("6.2.4", True, []),
        ("6.5", True, []),
        ("11.2", False, [THEM]),
        ("17.1", False, [THEM]),
    ]
    client = Client.on(tmp_path / "tuoguan.db")
    page = client.get("redline?old=1@1&new=1@2").text
    client.close()
    word = docx.Document(io.BytesIO(redline_file(redline, "docx"))).element.xml
    terminal = CliRunner().invoke(main, ["diff", "1@1", "1@2"]).stdout
    for shown in (terminal, redline_file(redline, "html").decode(), word, page):
        assert "未标修订的改动：6.2.4, 6.5" in shown and shown.count("未标修订") >= 3 and f"修订人：{THEM}" in shown
