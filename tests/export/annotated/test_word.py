import io
import random

import docx
import pytest
from lxml import etree

from extractor.errors import InputError
from extractor.export.annotated import annotated_file
from extractor.model import Annotation
from extractor.text.normalise import normalise
from tests.counterparty_file import THEM, counterparty_file, sample_text, word_file
from tests.export.annotated.awkward_file import awkward_file
from tests.made_documents import document_of, paragraph, run, shown
from tests.word_checks import W, assert_gives_back, comments_in, parts_of

WE = "复核人 某某"
AWKWARD = awkward_file()


def on(document, path, words, wording=None, *, nth=0, comment="请修改。"):
    """A ^ in the words stands for an empty span there."""
    text, start = next(each.text for each in document.clauses if each.path == path), -1
    for _ in range(nth + 1):
        start = text.index(words.replace("^", ""), start + 1)
    span = (start + words.index("^"),) * 2 if "^" in words else (start, start + len(words))
    return Annotation(path, *span, comment, WE, wording)


def annotated(data, *wanted):
    document = document_of(data)
    result = annotated_file(data, document, [on(document, *each) for each in wanted])
    assert_gives_back(result.content, data, WE)
    return result


def texts(data):
    return {clause.path: clause.text for clause in document_of(data).clauses}


@pytest.mark.parametrize(
    ("path", "words", "wording", "marked"),
    [
        ("1.1.1", "发行人证券的上限，按", None, "发行人证券的上限，按"),
        ("1.1.1", "10%是单个", "15%是单个", "[10]{15}%是单个"),
        ("1.1.1", "上限，按市值计算", "上限，按成本计算", "上限，按[市值]{成本}计算"),
        ("1.1.1", "^10%", "通常", "{通常}"),
        ("1.1.2", "最长为1年", "", "[最长为1年]"),
        ("1.2", "按第一条和监督细则在", None, "按第一条和监督细则在"),
        ("1.2", "按第一条和监督", "按监督", "按[第一条和]监督"),
        ("1.2", "监督细则", "监督实施细则", "监督{实施}细则"),
        ("1.2", "连续", "相连", "{相连}[续]"),
        ("1.2", "交易日内", "工作日以内", "[交易]{工作}日{以}（待删）内"),
        ("2.1", "0.05%左右，应", "0.04%，应", "[0.05]{0.04}%[左右]，应"),
        ("2.1", "第3日 15:00", "第3日14:00", "第3日[15:00]{14:00}"),
        ("2.2", "乙类份额 | 每年", "丙类份额 | 每月", "[乙]{丙}类份额每[年]{月}"),
        ("2.4", "列支。\n列支之前", "列支，列支之前", "列支{，}[。]列支之前"),
        ("2.4", "\n列支之前应当取得发票。", "", "[列支之前应当取得发票。]"),
    ],
)
def test_a_comment_is_on_its_words_and_the_wording_changes_the_least(path, words, wording, marked):
    result = annotated(AWKWARD, (path, words, wording))
    assert (comments_in(result.content, WE), result.notices) == ([("请修改。", marked)], ())
    before, own = texts(AWKWARD), on(document_of(AWKWARD), path, words)
    edited = before[path][: own.start] + wording + before[path][own.end :] if wording is not None else before[path]
    assert texts(result.content) == before | {path: edited}


@pytest.mark.parametrize(("path", "nth"), [("1.1.2", 0), ("1.1.2", 1), ("1.1.3", 0)])
def test_a_sentence_that_is_repeated_is_changed_in_its_own_place(path, nth):
    document = document_of(AWKWARD)
    annotation = on(document, path, "应当", "无须", nth=nth)
    (ours,) = (
        m for m in document_of(annotated_file(AWKWARD, document, [annotation]).content).markup if m.text == "无须"
    )
    assert (ours.clause, ours.start, ours.author) == (path, annotation.start, WE)


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("1.1.1", "计算；^"),
        ("1.1.2", "1年。^"),
        ("2.4", "保存。^"),
        ("2", "费用^"),
        ("1.2", "三十个^"),
        ("2.4", "^列支之前"),
    ],
)
def test_a_line_break_makes_a_paragraph_that_takes_no_number(path, words):
    wording = (
        "另起一段写明：应当通知。\n" if words.startswith("^") else "。\n另起一段写明：应当通知。\n再起一段，同上。"
    )
    result = annotated(AWKWARD, (path, words, wording))
    assert result.notices == ()
    assert any(line == "另起一段写明：应当通知。" for line in shown(result.content)[0])
    assert list(texts(result.content)) == list(texts(AWKWARD))


def test_no_empty_paragraph_is_inserted():
    result = annotated(AWKWARD, ("2.4", "列支。^", "\n\n甲方签收。\n \n乙方签收。\n"))
    assert parts_of(result.content)["word/document.xml"].count(b"</w:p>") == 2 + parts_of(AWKWARD)[
        "word/document.xml"
    ].count(b"</w:p>")


def test_changes_on_the_two_sides_of_a_paragraphs_end_differ_in_time():
    content = annotated(AWKWARD, ("2.4", "列支。^", "不得预提。"), ("2.4", "^列支之前", "每次")).content
    body = etree.fromstring(parts_of(content)["word/document.xml"])
    assert len({each.get(f"{W}date") for each in body.iter(f"{W}ins") if each.get(f"{W}author") == WE}) == 2


def test_a_paragraph_after_a_heading_looks_like_the_text_below():
    lines = [
        paragraph("某某债券型证券投资基金托管协议"),
        paragraph(run("一、基金财产的保管", "<w:b/>"), '<w:jc w:val="center"/>'),
    ]
    data = word_file("".join(lines) + paragraph("（一）托管人保管基金财产。", '<w:ind w:firstLine="420"/>'))
    added = docx.Document(io.BytesIO(annotated(data, ("1", "保管^", "\n本章适用于全部财产。")).content)).paragraphs[2]
    assert (added.alignment, added.paragraph_format.first_line_indent.twips) == (None, 420)
    assert added._p.find(f".//{W}b") is None


def test_a_field_whose_words_are_all_deleted_goes_with_its_code():
    body = parts_of(annotated(AWKWARD, ("1.2", "按第一条和", "按")).content)["word/document.xml"].decode()
    assert "<w:delInstrText>REF" in body


def test_words_added_after_a_link_or_a_field_are_no_part_of_it():
    body = parts_of(annotated(AWKWARD, ("1.2", "细则^", "等"), ("1.2", "第一条^", "末段")).content)["word/document.xml"]
    assert body.index(b"</w:hyperlink>") < body.index("等".encode())
    assert body.index(b'"end"') < body.index("末段".encode())
    assert body.count(b"<w:u ") == 1


@pytest.mark.parametrize(
    ("path", "words", "wording"),
    [
        ("2.3", "某某银行", "另一银行"),
        ("2.3", "双人复核", "三人复核"),
        ("2.2", "甲类份额 | 不收取", "甲类份额不收取"),
        ("1.2", "监督细则", "监督\n细则"),
    ],
)
def test_wording_that_cannot_be_tracked_stands_in_the_comment(path, words, wording):
    result = annotated(AWKWARD, (path, words, wording))
    assert comments_in(result.content, WE)[0][0] == f"请修改。\n建议修改为：{wording}"
    assert ([each.code for each in result.notices], result.changes) == (["wording_in_comment"], 0)
    assert texts(result.content) == texts(AWKWARD)


def test_of_two_wordings_for_the_same_words_the_first_is_tracked():
    result = annotated(
        AWKWARD,
        ("1.1.2", "最长为1年", "最长为2年"),
        ("1.1.2", "为1年。", "为3年。"),
        ("1.1.2", "回购最长为1年", "正回购最长为2年"),
        ("1.1.2", "长为"),
    )
    assert [text.partition("\n")[2] for text, _ in comments_in(result.content, WE)] == [
        "",
        "建议修改为：为3年。",
        "",
        "",
    ]
    assert texts(result.content)["1.1.2"].startswith("正回购最长为2年。")
    assert "1.1.2" in result.notices[0].message


def test_two_additions_at_one_place_keep_their_order():
    result = annotated(AWKWARD, ("2.4", "发票。^", "\n甲方应当签收。"), ("2.4", "发票。^", "\n乙方应当签收。"))
    assert "发票。\n甲方应当签收。\n乙方应当签收。\n发票" in texts(result.content)["2.4"]


def test_a_comment_on_the_whole_document_is_on_its_title_and_one_on_no_words_on_its_paragraph():
    document = document_of(AWKWARD)
    wanted = [Annotation(None, 0, 0, "缺一章。", WE, "双方应当保密。"), on(document, "2.4", "^列支之前")]
    assert comments_in(annotated_file(AWKWARD, document, wanted).content, WE) == [
        ("缺一章。\n建议增加：双方应当保密。", "某某债券型证券投资基金托管协议"),
        ("请修改。", "列支之前应当取得发票。"),
    ]


def test_words_that_are_not_in_the_body_are_quoted_at_their_clause_or_the_title():
    inner = "<html><body><p>托管人另行保管印章，不得出借。</p><p>（二）账户由托管人开立，不作他用。</p></body></html>"
    lines = ["某某债券型证券投资基金托管协议", "一、基金财产的保管", "（一）托管人保管基金财产。"]
    data = word_file("".join(map(paragraph, lines)) + '<w:altChunk w:id="rId1"/>', aFChunk=inner)
    result = annotated(data, ("1.1", "不得出借", "不得借用"), ("1.2", "不作他用"))
    assert comments_in(result.content) == [
        ("关于第一条第（一）款“不得出借”：\n请修改。\n建议修改为：不得借用", "托管人保管基金财产。"),
        ("关于第一条第（二）款“不作他用”：\n请修改。", lines[0]),
    ]
    assert [each.code for each in result.notices] == ["not_on_its_words", "wording_in_comment"]


def test_a_change_in_a_footnote_is_tracked_and_its_comment_stands_before_the_notes_mark():
    result = annotated(AWKWARD, ("2.1", "日期顺延", "日期提前"))
    ((text, words),) = comments_in(result.content, WE)
    assert "“日期顺延”" in text and words.endswith("前付清。")
    assert texts(result.content)["2.1"].endswith("付款日期提前。")
    assert [each.code for each in result.notices] == ["not_on_its_words"]


def test_their_comments_stay_and_the_lists_of_people_and_comments_gain_ours():
    data = counterparty_file()
    result = annotated(data, ("11.2", "0.25%", "0.20%"))
    theirs = [(m.kind, m.text, m.resolved, m.reply_to is None) for m in document_of(data).markup]
    after = document_of(result.content).markup
    assert [(m.kind, m.text, m.resolved, m.reply_to is None) for m in after if m.author != WE] == [
        each for each in theirs if each[1] != "0.25"
    ]
    assert [(m.text, m.inserted_by) for m in after if m.author == WE and m.kind == "deletion"] == [("0.25", THEM)]
    assert WE in parts_of(result.content)["word/people.xml"].decode()


def test_text_stays_text():
    document = document_of(AWKWARD)
    result = annotated_file(AWKWARD, document, [Annotation("2.4", 0, 2, "<b>&\x00", 'A"<\x01', "</w:t>\x0b")])
    assert ("<b>& ", "[其他]{</w:t>}") in comments_in(result.content)


@pytest.mark.parametrize("span", [("9", 0, 0), ("2.4", 3, 2), ("2.4", -1, 2), ("2.4", 0, 999)])
def test_a_span_that_the_document_lacks_is_refused(span):
    with pytest.raises(InputError, match="has no words at"):
        annotated_file(AWKWARD, document_of(AWKWARD), [Annotation(*span, "", WE)])


def by_python_docx():
    file, content = docx.Document(), io.BytesIO()
    for line in sample_text("bond").splitlines():
        file.add_paragraph(line)
    file.add_comment(next(each.runs for each in file.paragraphs[60:] if each.runs), "请看。", author=THEM)
    file.save(content)
    return content.getvalue()


def random_annotations(document, seed, count):
    chance = random.Random(seed)
    for number in range(count):
        clause = chance.choice(document.clauses)
        start = chance.randint(0, len(clause.text))
        end = min(start + chance.choice((0, 1, 5, 20, 200)), len(clause.text))
        words, cut = clause.text[start:end], chance.randint(0, end - start)
        wording = chance.choice(
            (None, "", "改后", words[:cut] + "增" + words[cut + 2 :], f"{words}\n新段", "甲\n\n乙\n")
        )
        yield Annotation(clause.path, start, end, f"第{number}条意见", WE, wording)


@pytest.mark.parametrize(
    ("make", "count", "rounds"), [(awkward_file, 8, 150), (counterparty_file, 150, 3), (by_python_docx, 150, 3)]
)
def test_random_annotations_are_all_there_and_can_be_rejected(make, count, rounds):
    data = make()
    document = document_of(data)
    clauses = {clause.path: clause.text for clause in document.clauses}
    for seed in range(rounds):
        wanted = list(random_annotations(document, seed, count))
        result = annotated_file(data, document, wanted).content
        assert_gives_back(result, data, WE)
        for annotation, (text, marked) in zip(wanted, comments_in(result, WE), strict=True):
            assert annotation.comment in text
            words = normalise(clauses[annotation.clause][annotation.start : annotation.end]).strip()
            if words.isalnum() and make is not awkward_file:
                assert set(words) <= set(normalise(marked))
