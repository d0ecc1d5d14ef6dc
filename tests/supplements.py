"""Invented supplements to the sample agreement of a mixed fund, and a library that holds it."""

import io
from functools import cache
from pathlib import Path

import docx

from extractor import parse
from extractor.text.numerals import format_number

SAMPLE = Path(__file__).parent.parent / "corpus" / "documents" / "mixed.txt"
NAME = "青岚远见成长混合型证券投资基金"
HEADINGS = ("章节", "修改前", "修改后", "修改理由")


@cache
def signed():
    return parse(SAMPLE)


def supplement(*terms, title=f"{NAME}托管协议之补充协议", day="2026年6月1日"):
    lines = [
        title,
        "基金管理人：青岚基金管理有限公司",
        "基金托管人：云汀银行股份有限公司",
        f"鉴于双方已签订《{NAME}托管协议》（以下简称“原协议”），经友好协商，达成如下约定：",
        *terms,
        "除上述修改外，原协议其他条款继续有效。本补充协议一式三份，自双方盖章之日起生效。",
        "（以下无正文）",
        *([f"签订日期：{day}"] if day else []),
    ]
    return "\n".join(lines).encode()


def word_table(*rows, title=f"{NAME}托管协议修改对照表", headings=HEADINGS):
    """A row of one cell spans the table, and words between tildes are struck out."""
    document = docx.Document()
    document.add_paragraph(title)
    table = document.add_table(rows=0, cols=len(headings))
    for row in (headings, *rows):
        cells = table.add_row().cells
        if len(row) == 1:
            cells[0].merge(cells[-1])
        for cell, text in zip(cells, row, strict=False):
            for index, line in enumerate(text.split("\n")):
                paragraph = cell.add_paragraph() if index else cell.paragraphs[0]
                for count, words in enumerate(line.split("~")):
                    paragraph.add_run(words).font.strike = bool(count % 2)
    document.add_paragraph("除上表所列内容外，其余条款不变。")
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def ingest(library, data, **options):
    (outcome,) = library.ingest_bytes("文件.docx" if data[:2] == b"PK" else "文件.txt", data, workers=0, **options)
    assert outcome.error is None
    return outcome


def figures(agreement):
    """Its terms and limits, each as a few words."""

    def figure(fact):
        return fact.value if isinstance(fact.value, str) else format_number(fact.value)

    terms = {f"{each.key} {figure(each)}" for each in agreement.terms}
    return terms | {f"{each.concept} {each.comparator}{figure(each)}" for each in agreement.limits}


def changes(agreement):
    """What has gone from the signed agreement's figures, and what has come."""
    before, after = figures(signed()), figures(agreement)
    return {f"-{each}" for each in before - after} | {f"+{each}" for each in after - before}
