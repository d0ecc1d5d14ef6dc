import pytest

from extractor.errors import DocumentError

COVER = "某某债券基金\n托管协议\n基金管理人：某某基金公司\n基金托管人：某某银行\n二〇二五年三月"
TITLES = ["一、托管协议当事人", "二、基金财产的保管", "三、基金费用"]
BODY = "一、托管协议当事人\n名称：某某基金公司\n二、基金财产的保管\n财产分账保管。\n三、基金费用\n按月付费。"
RECITALS = "鉴于甲方拟募集基金；\n为明确权责，订立本协议。"


@pytest.mark.parametrize("heading", ["目 录\n", ""])
@pytest.mark.parametrize("entry", ["{}......3", "{}\t12", "{} …… 4", "{}5", "{}", "- [{}](#a)", "| {} | 7 |"])
@pytest.mark.parametrize("recitals", ["", RECITALS + "\n"])
def test_the_contents_page_is_set_aside(build, heading, entry, recitals):
    document = build(f"{COVER}\n{heading}" + "".join(entry.format(title) + "\n" for title in TITLES) + recitals + BODY)
    assert (document.cover, list(document.contents)) == (COVER, TITLES)
    assert [clause.path for clause in document.clauses] == ["0"] * bool(recitals) + ["1", "2", "3"]


def test_a_contents_page_can_list_sections_and_wrap(build):
    contents = "目录\n一、托管协议当事人....1\n（一）管理人....1\n二、基金财产\n的保管....2\n"
    contents += "三、基金费用....3\n附件：结算规定....4\n"
    document = build(f"{COVER}\n{contents}{BODY}")
    assert document.contents == (TITLES[0], "（一）管理人", *TITLES[1:], "附件：结算规定")


@pytest.mark.parametrize(
    "recitals", [RECITALS, "鉴于：\n1、甲方拟募集基金；\n2、乙方愿意托管。", "双方经协商，订立本协议。"]
)
def test_recitals_are_the_first_clause(build, recitals):
    document = build(f"{COVER}\n{recitals}\n{BODY}")
    assert (document.cover, document.clauses[0].path, document.clauses[0].text) == (COVER, "0", recitals)


@pytest.mark.parametrize("opening", ["（以下无正文）\n", "本页无正文，为签署页。\n", ""])
def test_the_signature_page_is_no_clause(build, opening):
    signature = f"{opening}基金管理人：某某基金公司（盖章）\n签订地点：北京"
    document = build(f"{COVER}\n{BODY}\n{signature}")
    assert (document.clauses[-1].text, document.signature) == ("基金费用\n按月付费。", signature)


def test_the_chapter_on_signing_can_stand_on_the_signature_page(build):
    document = build(f"{COVER}\n{BODY}\n（本页无正文）\n四、协议的签订\n基金托管人：某某银行（章）")
    assert [clause.text for clause in document.clauses[-2:]] == ["基金费用\n按月付费。", "协议的签订"]
    assert document.signature == "（本页无正文）\n基金托管人：某某银行（章）"


@pytest.mark.parametrize("signature", ["", "（本页无正文）\n签订地点：北京\n"])
@pytest.mark.parametrize("heading", ["附件一：资金结算规定", "附件\n资金结算规定", "附件1 资金结算规定"])
def test_an_annex_is_numbered_apart(build, signature, heading):
    annex = f"{heading}\n一、十时前备足资金。\n二、逐日对账。\n三、按月核对。"
    annex += "\n四、差错当日更正。\n附件二：联系人\n另行通知。"
    document = build(f"{COVER}\n{BODY}\n{signature}{annex}")
    assert [clause.path for clause in document.clauses] == ["1", "2", "3", "A1", "A1.1", "A1.2", "A1.3", "A1.4", "A2"]
    assert (document.clauses[3].heading, document.clauses[4].topic) == ("资金结算规定", "settlement")
    assert document.signature == signature.strip()


def test_an_agreement_without_a_title_is_known_by_its_chapters(build):
    assert [clause.topic for clause in build(BODY).clauses] == ["parties", "asset_safekeeping", "fees"]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (f"某某债券基金\n基金合同\n{BODY}", "fund contract (基金合同)"),
        (f"某某债券基金基金合同（2025年修订）\n{BODY}", "fund contract (基金合同)"),
        (f"关于修改某某基金托管协议\n的公告\n{BODY}", "announcement"),
        (f"某某基金2025年第1季度报告\n{BODY}", "periodic report"),
        (f"某某基金招募说明书（更新）\n{BODY}", "prospectus (招募说明书) with no summary"),
        ("房屋托管协议\n一、当事人\n甲方是业主。", "no chapters about a fund"),
        ("一、买菜\n二、做饭", "not a custody agreement"),
        ("Dear all,\nsee you at noon.", "not a custody agreement"),
        (" \n\n", "not a custody agreement"),
    ],
)
def test_another_document_is_named_as_what_it_is(build, text, named):
    with pytest.raises(DocumentError) as refusal:
        build(text)
    assert str(refusal.value).startswith("sample.txt: ")
    assert named in str(refusal.value)


def prospectus(summary):
    return (
        "某某债券基金招募说明书\n基金管理人：某某基金公司\n目录\n二十、基金托管协议的内容摘要......90\n"
        f"十九、基金合同的内容摘要\n一、基金费用\n合同的文字。\n{summary}"
    )


def sections(*numbers):
    titles = ("托管协议当事人", "基金财产的保管", "争议解决方式")
    texts = ("名称：某某基金公司", "基金财产分账保管。", "双方提请仲裁。")
    return "".join(f"{number}{title}\n{text}\n" for number, title, text in zip(numbers, titles, texts, strict=True))


@pytest.mark.parametrize(
    ("title", "after"),
    [
        ("二十、基金托管协议的内容摘要", "二十一、风险提示\n投资有风险。"),
        ("第二十部分 托管协议摘要", "第二十一部分 侧袋机制\n另见公告。"),
        ("§20 基金托管协议的内容摘要", "§21 其他应披露事项\n无。"),
        ("20 基金托管协议内容摘要", "21 对基金份额持有人的服务\n热线。"),
        ("第二十章\n基金托管协议的内容摘要", "第二十一章\n对基金份额持有人的服务\n热线。"),
        ("基金托管协议的内容摘要", "备查文件\n批文。"),
        (
            "二十、托管协议的内容摘要\n见附件二。\n二十一、备查文件\n附件二：基金托管协议摘要",
            "附件三：指数编制方案\n略。",
        ),
        ("附件二\n基金托管协议内容摘要", ""),
        ("附件二：托管协议摘要\n某某债券型证券投资基金托管协议摘要", ""),
    ],
)
@pytest.mark.parametrize(
    "numbers",
    [
        ("一、", "二、", "三、"),
        ("（一）", "（二）", "（三）"),
        ("1、", "2、", "3、"),
        ("20.1 ", "20.2 ", "20.3 "),
        ("", "", ""),
    ],
)
def test_only_the_summary_of_a_prospectus_is_read(build, title, after, numbers):
    document = build(prospectus(f"{title}\n{sections(*numbers)}{after}"))
    assert document.is_summary
    assert document.cover == "某某债券基金招募说明书\n基金管理人：某某基金公司"
    assert [(clause.path, clause.topic, clause.text.split("\n")[1:]) for clause in document.clauses] == [
        ("1", "parties", ["名称：某某基金公司"]),
        ("2", "asset_safekeeping", ["基金财产分账保管。"]),
        ("3", "disputes", ["双方提请仲裁。"]),
    ]


def test_a_summary_can_keep_the_agreements_own_numbers(build):
    document = build(
        prospectus(f"十七、托管协议的内容摘要\n{sections('一、', '五、', '十八、')}十八、备查文件\n批文。")
    )
    assert [clause.path for clause in document.clauses] == ["1", "5", "18"]


def test_a_summary_whose_first_section_has_no_number_keeps_the_others(build):
    document = build(prospectus(f"二十、托管协议的内容摘要\n{sections('', '二、', '三、')}"))
    assert [(clause.path, clause.topic) for clause in document.clauses] == [
        ("1", "parties"),
        ("2", "asset_safekeeping"),
        ("3", "disputes"),
    ]


def test_words_before_a_summarys_first_section_are_kept(build):
    document = build(
        prospectus(f"二十、托管协议的内容摘要\n以下是摘要，以正本为准。\n{sections('一、', '二、', '三、')}")
    )
    assert (document.clauses[0].path, document.clauses[0].text) == ("0", "以下是摘要，以正本为准。")


def test_sections_and_their_parts_can_share_one_style(build):
    summary = (
        "（一）托管协议当事人\n（一）基金管理人\n（二）基金托管人\n（二）基金财产的保管\n（一）保管的原则\n（二）验资\n"
        "（三）争议解决方式\n双方提请仲裁。"
    )
    document = build(prospectus(f"二十、托管协议的内容摘要\n{summary}"))
    assert [clause.path for clause in document.clauses] == ["1", "1.1", "1.2", "2", "2.1", "2.2", "3"]


@pytest.mark.parametrize(
    "cover", ["2026年5月8日公告\n某某基金招募说明书", "某某基金招募说明书(更新)第2号", "重要提示\n请先阅读基金合同"]
)
def test_a_prospectus_is_not_taken_for_another_document(build, cover):
    assert build(f"{cover}\n二十、托管协议的内容摘要\n{sections('一、', '二、', '三、')}").is_summary
