import io

import docx

from extractor.analysis.redline import redline_of
from extractor.api.parsing import parse_bytes
from extractor.export.amendment_table import amendment_table

OLD = """某某甲混合型证券投资基金托管协议
基金管理人：某某甲基金管理有限公司
基金托管人：某某乙银行股份有限公司
一、托管协议当事人
名称见封面。
二、财产的保管
（一）库房的钥匙共有两把。
（二）盘点每逢月末进行。
（三）某某乙银行应在2个工作日内寄出对账单。
三、争议解决方式
争议交由北京仲裁委员会仲裁。
"""
NEW = OLD.replace("（一）库房的钥匙共有两把。\n（二）", "（一）").replace("（三）", "（二）").replace("2个", "5个")
NEW = NEW.replace("乙银行", "丙银行") + "裁决为终局。"


def written(old=OLD, new=NEW, **reasons):
    redline = redline_of(*(parse_bytes(text.encode(), "某某.txt") for text in (old, new)))
    return docx.Document(io.BytesIO(amendment_table(redline, **reasons)))


def rows(document):
    return [[cell.text for cell in row.cells] for row in document.tables[0].rows]


def test_each_side_stands_in_its_own_words_and_the_reason_is_left_open():
    document = written()
    assert document.paragraphs[0].text == "《某某甲混合型证券投资基金托管协议》修改对照表"
    assert rows(document)[:4] == [
        ["章节条款", "修改前", "修改后", "修改理由"],
        ["全文（基金托管人）", "某某乙银行股份有限公司", "某某丙银行股份有限公司", ""],
        ["财产的保管\n原第二条第（一）款", "库房的钥匙共有两把。", "（删除）", ""],
        [
            "财产的保管\n第二条第（二）款\n原第二条第（三）款",
            "某某乙银行应在2个工作日内寄出对账单。",
            "某某丙银行应在5个工作日内寄出对账单。",
            "",
        ],
    ]


def test_the_changed_words_are_marked_without_revisions():
    document = written()
    before, after = (cell.paragraphs[0].runs for cell in document.tables[0].rows[3].cells[1:3])
    assert [run.text for run in before if run.font.strike] == ["乙", "2"]
    assert [run.text for run in after if run.underline] == ["丙", "5"]
    assert not document.element.body.xpath(".//w:ins | .//w:del")


def test_a_removed_clause_does_not_take_the_reason_of_the_one_that_has_its_number_now():
    reasons = {"2.1": "未改", "2.2": "寄送\x0b需时"}
    assert [row[3] for row in rows(written(reasons=reasons))[1:]] == ["", "", "寄送 需时", ""]
    assert rows(written(removal_reasons={"2.1": "已无实物"}))[2][3] == "已无实物"


def test_no_change_gives_no_table():
    document = written(new=OLD)
    assert not document.tables and "没有差异" in document.paragraphs[-1].text
