import pytest

BEFORE = "某某基金托管协议\n一、基金财产的保管\n（一）合同原件由管理人保存。"
AFTER = "\n三、争议解决方式\n双方提请仲裁。"


@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize("number", ["二、", "第二部分、", "第二章 ", "2、"])
@pytest.mark.parametrize("title", ["基金净值计算和会计核算", "基金净值计\n算和会计核算"])
@pytest.mark.parametrize("text", ["\n（一）基金净值每日计算。", "\n基金净值每日计算。"])
def test_a_skipped_chapter_is_found_in_any_style_and_after_a_full_stop(build, gap, number, title, text):
    document = build(BEFORE + gap + number + title + text + AFTER)
    found = {clause.path: clause for clause in document.clauses}
    assert found["1.1"].text == "合同原件由管理人保存。"
    assert (found["2"].topic, found["2"].heading) == ("valuation", "基金净值计算和会计核算")
    assert found.get("2.1", found["2"]).text.endswith("基金净值每日计算。")
    assert document.notices == ()


def test_the_last_chapter_can_be_hidden_too(build):
    assert [clause.path for clause in build(BEFORE + "第二部分、基金费用\n（一）按月付费。").clauses][-2:] == [
        "2",
        "2.1",
    ]


def test_a_section_is_not_taken_for_the_skipped_chapter_which_is_reported(build):
    document = build(BEFORE + "\n（二）开户费用\n基金承担。" + AFTER)
    assert [clause.path for clause in document.clauses] == ["1", "1.1", "1.2", "3"]
    assert [(notice.code, "chapter 2:" in notice.message) for notice in document.notices] == [("chapter_missing", True)]
