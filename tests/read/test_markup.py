import io

import docx
import pytest

from extractor.read import has_markup
from tests.counterparty_file import THEM, US, Comment, Edit, counterparty_file, our_file, sample_text, word_file
from tests.export.annotated.awkward_file import awkward_file, revision, table
from tests.made_documents import document_of, paragraph
from tests.made_pdfs import Pdf

TEXT = """某某债券型证券投资基金托管协议
基金管理人：某某基金管理有限公司
一、基金财产的保管
（一）托管人保管基金财产。账目应当核对。账目应当核对。
印章另行保管。
（二）账户由托管人开立。
二、基金费用
（一）托管费的年费率是0.05%。
"""


def markup_of(*tracked, comments=()):
    """Each as its kind, its words, its clause, and the clause's text with its span in brackets."""
    return described(counterparty_file(TEXT, tracked=tracked, untracked=(), comments=comments))


def described(data):
    document = document_of(data)
    texts = {clause.path: clause.text for clause in document.clauses} | {None: ""}
    return [
        (m.kind, m.text, m.clause, f"{text[: m.start][-3:]}[{text[m.start : m.end]}]{text[m.end :][:3]}")
        for m in document.markup
        for text in [texts[m.clause]]
    ]


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (
            Edit("是", "0.05", "0.08"),
            [("deletion", "0.05", "2.1", "费率是[]0.0"), ("insertion", "0.08", "2.1", "费率是[0.08]%。")],
        ),
        (Edit("核对。账目", "应当", ""), [("deletion", "应当", "1.1", "。账目[]核对。")]),
        (Edit("", "印章", ""), [("deletion", "印章", "1.1", "对。\n[]另行保")]),
        (Edit("（二）", "账户", ""), [("deletion", "账户", "1.2", "[]由托管")]),
        (Edit("", "（二）账户由托管人开立。\n", ""), [("deletion", "（二）账户由托管人开立。\n", "1.1", "保管。[]")]),
        (Edit("某某基金", "管理", "", "有限"), [("deletion", "管理", None, "[]")]),
        (Edit("（", "二", "三", "）"), [("deletion", "二", "1.3", "[]账户由"), ("insertion", "三", "1.3", "[]账户由")]),
        (
            Edit("开立。", "", "不得出借。\n（三）凭证应当存档。"),
            [
                ("insertion", "不得出借。\n", "1.2", "开立。[不得出借。]"),
                ("insertion", "（三）凭证应当存档。", "1.3", "[凭证应当存档。]"),
            ],
        ),
    ],
)
def test_a_tracked_change_stands_at_its_words(edit, expected):
    assert markup_of(edit) == expected


def test_a_move_has_two_halves_and_a_struck_insertion_two_authors():
    edits = [Edit("", "印章另行保管。\n", "", moved=True), Edit("开立。\n", "", "印章另行保管。\n", moved=True)]
    edits += [Edit("是0.05%", "", "左右", author=US), Edit("%左", "右", "")]
    markup = document_of(counterparty_file(TEXT, tracked=edits, untracked=(), comments=())).markup
    assert [(m.kind, m.clause, m.author, m.moved, m.inserted_by) for m in markup] == [
        ("deletion", "1.1", THEM, True, None),
        ("insertion", "1.2", THEM, True, None),
        ("insertion", "2.1", US, False, None),
        ("deletion", "2.1", THEM, False, US),
    ]


def test_comments_keep_their_authors_threads_and_state():
    markup = [each for each in document_of(counterparty_file()).markup if each.kind == "comment"]
    assert [(m.clause, m.author, m.date, m.quote, m.resolved) for m in markup] == [
        ("6.2.2", THEM, "2026-03-09T14:30", "当日15:00前发送", True),
        ("11.2", THEM, "2026-03-09T14:30", "0.25%的年费率", False),
        ("17.1", THEM, "2026-03-09T14:30", "以其已收取的托管费总额为限", False),
        ("17.1", US, "2026-03-09T14:30", "以其已收取的托管费总额为限", False),
    ]
    assert [each.reply_to for each in markup] == [None, None, None, markup[2].id]


def test_a_comment_stands_at_the_first_clause_that_it_is_on():
    comments = [Comment("保管。\n（二）账户", "两条都看。"), Comment("某某债券型", "名称待定。")]
    assert markup_of(comments=comments) == [
        ("comment", "名称待定。", None, "[]"),
        ("comment", "两条都看。", "1.1", "章另行[保管。]"),
    ]


def test_numbers_fields_hidden_words_and_controls_do_not_shift_the_spans():
    assert described(awkward_file()) == [
        ("deletion", "10", "1.2", "细则在[]三十个"),
        ("insertion", "三十个连续的", "1.2", "细则在[三十个连续的]交易日"),
        ("comment", "费率待定。", "2.1", "[托管费的年费率是0.05%左右]，应在"),
    ]


def test_markup_elsewhere_in_a_prospectus_is_at_no_clause_of_its_summary():
    risks = "投资有风险，过往的业绩不说明将来的表现。" * 5
    summary = TEXT[TEXT.index("一、") :]
    text = f"某某债券型证券投资基金招募说明书\n目录\n第一部分 风险揭示\n{risks}\n另见托管费的年费率是0.05%。{risks}\n"
    text += f"第二部分 基金托管协议的内容摘要\n{summary}第三部分 其他事项\n{risks}"
    tracked = [Edit("另见托管费的年费率是", "0.05", "0.06"), Edit("（一）托管费的年费率是", "0.05", "0.07")]
    markup = document_of(counterparty_file(text, tracked=tracked, untracked=(), comments=())).markup
    assert [(each.text, each.clause) for each in markup] == [
        ("0.05", None),
        ("0.06", None),
        ("0.05", "2.1"),
        ("0.07", "2.1"),
    ]


def test_a_deleted_row_is_a_deletion():
    cells = "".join(f"<w:tc>{paragraph(each)}</w:tc>" for each in ("丙类", "不收"))
    row = f"<w:tr><w:trPr>{revision('del', 1)}</w:trPr>{cells}</w:tr>"
    body = "".join(map(paragraph, TEXT.splitlines())) + table(("甲类", "照收")).replace("</w:tbl>", f"{row}</w:tbl>")
    assert described(word_file(body)) == [("deletion", "丙类\n不收\n", "2.1", " 照收[]")]


def test_a_comment_by_python_docx():
    file, content = docx.Document(), io.BytesIO()
    paragraphs = [file.add_paragraph(line) for line in TEXT.splitlines()]
    file.add_comment(paragraphs[4].runs, "第一行\n第二行", author="")
    file.save(content)
    assert described(content.getvalue()) == [("comment", "第一行\n第二行", "1.1", "对。\n[印章另行保管。]")]


def noted_pdf():
    """A highlight on 基金财产 in the fourth line with a reply, and a note in the margin of the eighth."""

    def said(text):
        return f"<feff{text.encode('utf-16-be').hex()}>"

    corners = "/Rect[190 644 238 660]/QuadPoints[190 660 238 660 190 644 238 644]"
    notes = [
        f"<</Type/Annot/Subtype/Highlight{corners}/Contents{said('范围太宽')}/T{said('某某')}/M(D:20260309143000+08'00')>>",
        f"<</Subtype/Text/Rect[0 0 9 9]/IRT 4 0 R/Contents{said('同意')}>>",
        f"<</Subtype/Text/Rect[470 548 490 566]/Contents{said('待定')}>>",
    ]
    return Pdf.file([Pdf.page(TEXT.splitlines(), width=40)], page_entries="/Annots[4 0 R 5 0 R 6 0 R]", more=notes)


def test_the_notes_of_a_pdf():
    assert described(noted_pdf()) == [
        ("comment", "范围太宽", "1.1", "人保管[基金财产]。账目"),
        ("comment", "同意", "1.1", "人保管[基金财产]。账目"),
        ("comment", "待定", "2.1", "5%。[]"),
    ]
    first, reply, _ = document_of(noted_pdf()).markup
    assert (first.author, first.date, reply.reply_to) == ("某某", "2026-03-09T14:30", first.id)


def test_has_markup(zipped):
    marked = [counterparty_file(tracked=(), comments=[Comment("三、基金托管人对基金管理人业务的监督和核查\n", "请看")])]
    marked += [counterparty_file(comments=()), noted_pdf(), zipped({"a.docx": counterparty_file()})]
    clean = [
        our_file(),
        sample_text().encode(),
        Pdf.file([Pdf.page(["正文"])]),
        b"",
        b"%PDF-",
        counterparty_file()[:900],
    ]
    assert [has_markup(each) for each in marked + clean] == [True] * len(marked) + [False] * len(clean)


@pytest.mark.parametrize("ending", ["docx", "odt", "rtf", "doc"])
def test_markup_is_the_same_after_libreoffice_has_saved_it(ending, libreoffice, tmp_path):
    (file := tmp_path / "reply.docx").write_bytes(counterparty_file())
    saved = (libreoffice([file], ending, None) / f"reply.{ending}").read_bytes()
    assert has_markup(saved) == (ending != "doc")
    assert sorted(described(saved)) == sorted(described(counterparty_file()))
