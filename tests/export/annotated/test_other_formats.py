import io
from dataclasses import replace

import pdfplumber
import pytest

from extractor.export.annotated import annotated_file
from extractor.model import Annotation
from tests.counterparty_file import counterparty_file, our_file, sample_text
from tests.export.annotated.awkward_file import awkward_file
from tests.export.annotated.test_word import WE, on, random_annotations, texts
from tests.made_documents import document_of
from tests.made_pdfs import Pdf
from tests.word_checks import assert_gives_back, comments_in, parts_of

PAGES = [
    [
        "某某债券型证券投资基金托管协议",
        "一、基金财产的保管",
        "（一）账目应当核对。",
        "（二）账目应当核对。",
        "（三）托管人",
    ],
    ["保管基金的印章和凭证，未经管理人书面同意，不得交给任何其他人使用。", "二、基金费用", "（一）托管费按月支付。"],
]


@pytest.mark.parametrize("password", [None, ""])
def test_a_pdf_gets_highlights_with_notes_after_its_own_bytes(password):
    data = Pdf.file([Pdf.page(page) for page in PAGES], password)
    document = document_of(data)
    wanted = [on(document, "1.2", "应当核对", "每日核对"), on(document, "1.3", "不得交给任何其他人使用")]
    result = annotated_file(data, document, [*wanted, Annotation(None, 0, 0, "缺一章。", WE)])
    assert (result.format, result.notices, result.content[: len(data)]) == ("pdf", (), data)
    after = document_of(result.content)
    assert after.clauses == document.clauses
    assert [(m.clause, m.start, m.end, m.author) for m in after.markup[1:]] == [(*span_of(a), WE) for a in wanted]
    assert [each.text for each in after.markup] == ["缺一章。", "请修改。 建议修改为：每日核对", "请修改。"]
    with pdfplumber.open(io.BytesIO(result.content)) as pdf:
        assert [len(each["data"].get("QuadPoints", ())) // 8 for each in pdf.annots] == [0, 1, 2]


def span_of(annotation):
    return annotation.clause, annotation.start, annotation.end


def test_words_that_a_page_does_not_hold_as_text_get_a_note_that_quotes_them():
    document = document_of(Pdf.file([Pdf.page(page) for page in PAGES]))
    result = annotated_file(Pdf.file(["", ""]), document, [on(document, "2.1", "按月")])
    with pdfplumber.open(io.BytesIO(result.content)) as pdf:
        assert [(each["page_number"], each["contents"]) for each in pdf.annots] == [
            (2, "关于第二条第（一）款“按月”：\n请修改。")
        ]
    assert [each.code for each in result.notices] == ["not_on_its_words"]


@pytest.mark.parametrize("name", ["bond", "mixed", "money-market", "qdii-feeder", "target-date-fof"])
def test_a_text_is_set_afresh_with_the_same_clauses_and_the_user_is_told(name):
    data = sample_text(name).encode()
    document = document_of(data)
    wanted = [Annotation(each.path, 0, len(each.text), "请看。", WE) for each in document.clauses]
    result = annotated_file(data, document, wanted)
    assert (result.format, [each.code for each in result.notices]) == ("docx", ["set_afresh"])
    assert texts(result.content) == texts(data)
    assert len(comments_in(result.content)) == len(wanted)


def test_a_file_with_macros_keeps_its_ending_and_an_archive_of_one_file_is_opened(zipped):
    parts = parts_of(awkward_file())
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(b"document.main", b"document.macroEnabled.main")
    data = zipped({"draft.docm": zipped(parts)})
    result = annotated_file(data, document_of(data), [Annotation(None, 0, 0, "请看。", WE)])
    assert (result.format, result.notices) == ("docm", ())


def test_a_strict_file_gets_comments_in_its_own_namespace(zipped):
    usual, strict = (
        b"schemas.openxmlformats.org/wordprocessingml/2006/main",
        b"purl.oclc.org/ooxml/wordprocessingml/main",
    )
    data = zipped({name: part.replace(usual, strict) for name, part in parts_of(our_file()).items()})
    result = annotated_file(data, document_of(data), [on(document_of(data), "11.2", "0.20%的", "0.15%的")]).content
    assert [each.kind for each in document_of(result).markup] == ["deletion", "insertion", "comment"]
    assert not any(usual in part for part in parts_of(result).values())


def test_libreoffice_opens_ours_and_we_annotate_its_files(libreoffice, tmp_path):
    data = counterparty_file()
    document = document_of(data)
    wanted = [on(document, "11.2", "0.25%", "0.20%"), on(document, "17.3", "损失。^", "\n费用由违约方承担。")]
    (file := tmp_path / "ours.docx").write_bytes(ours := annotated_file(data, document, wanted).content)
    saved = (libreoffice([file], "docx", None) / "ours.docx").read_bytes()
    assert texts(saved) == texts(ours) != texts(data)
    assert comments_in(saved, WE) == comments_in(ours, WE)

    again = [replace(each, author="另一人") for each in random_annotations(document_of(saved), 1, 150)]
    assert_gives_back(annotated_file(saved, document_of(saved), again).content, saved, "另一人")

    odt = (libreoffice([file], "odt", None) / "ours.odt").read_bytes()
    result = annotated_file(odt, document_of(odt), [on(document_of(odt), "17.2", "不可抗力")])
    assert [each.code for each in result.notices] == ["converted"]
    assert len(comments_in(result.content)) == len(comments_in(ours)) + 1


def test_libreoffice_opens_random_annotations_of_an_awkward_file(libreoffice, tmp_path):
    data, document = awkward_file(), document_of(awkward_file())
    files = [tmp_path / f"random{seed}.docx" for seed in range(6)]
    for seed, file in enumerate(files):
        file.write_bytes(annotated_file(data, document, random_annotations(document, seed, 25)).content)
    folder = libreoffice(files, "fodt", None)
    for file in files:
        saved = (folder / f"{file.stem}.fodt").read_text(encoding="utf-8")
        assert [number for number in range(25) if f"第{number}条意见" not in saved] == []
