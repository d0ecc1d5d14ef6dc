from dataclasses import replace

import pytest

from extractor.analysis.graph.peers import compare_duties
from extractor.analysis.redline import ClauseFinder
from extractor.errors import InputError
from tests.duty_samples import drafted, library_of

INSTRUCTIONS = "指令的发送、确认及执行"
EXCUSED = "托管人只看指令上的印鉴是否表面相符，对指令的真实性不承担责任。"
CUT_OFF = "当天到账的划款指令，管理人须在当天{}前发送到托管人的营业柜台。"
CURE = "投资监督\n因市场波动而不符合比例的，管理人应在十个交易日内调整。"
BREACH = "违约责任\n有下列情形的，当事人免责：\n（一）遭遇罢工；\n（二）政府征用。"


def with_instructions(text, name, custodian, *chapters):
    return drafted(f"{INSTRUCTIONS}\n{text}", *chapters, name=name, custodian=f"{custodian}股份有限公司")


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    agreements = (
        with_instructions(EXCUSED + CUT_OFF.format("15:00"), "某某甲", "东篱银行", CURE, BREACH),
        with_instructions(EXCUSED + CUT_OFF.format("下午三点"), "某某乙", "西窗银行"),
        with_instructions(CUT_OFF.format("14:00"), "某某丙", "南浦银行"),
    )
    with library_of(tmp_path_factory.mktemp("related"), *agreements) as library:
        yield library


def best(library, query, **options):
    return library.search_related(query, **options).hits[0]


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("伪造指令", "表面相符"),
        ("资金划拨 最晚几点", "当天到账"),
        ("10个交易日", "十个交易日"),
        ("被动超标多久要改回来？", "十个交易日"),
        ("“表面相符”，印鉴", "表面相符"),
        ("打官司去哪里", "仲裁"),
    ],
)
def test_it_finds_what_exact_search_does_not(library, query, words):
    assert library.search(query).total == 0
    assert words in best(library, query).wordings[0].text


def test_a_hit_says_why_it_is_there_and_marks_those_words(library):
    hit = best(library, "托管行对伪造指令免责")
    assert [(each.asked, each.link, each.found) for each in hit.reasons] == [
        ("托管行", "synonym", "托管人"),
        ("伪造", "related", "表面相符、真实性"),
        ("指令", "same", "指令"),
        ("免责", "synonym", "不承担"),
    ]
    (wording,) = hit.wordings
    assert {wording.text[slice(*span)] for span in wording.spans} == {"托管人", "指令", "表面相符", "真实性不承担"}


def test_an_item_of_a_list_is_found_with_its_lead_in(library):
    hit = best(library, "罢工 不用赔")
    assert hit.wordings[0].text == "遭遇罢工；"
    assert hit.reasons[1].text("zh") == "不用赔：同义 免责（见标题或引语）"


def test_a_bank_that_is_named_brings_its_own_wording_first(library):
    hit = best(library, "南浦 划款指令 当天到账")
    assert "14:00" in hit.wordings[0].text
    assert "name" in {reason.where for reason in hit.reasons}


def test_nearly_the_same_is_one_hit_that_keeps_each_figure(library):
    hit = best(library, "当天到账 营业柜台")
    assert [[place.custodian[:2] for place in each.places] for each in hit.wordings] == [["东篱", "西窗"], ["南浦"]]
    assert hit.spread_text("en") == "The same in 2 funds, and nearly so in 1 more"
    for place in hit.places:
        assert library.clauses(place.fund_id, place.path)[0].text[place.start : place.end].startswith("当天到账")


@pytest.mark.parametrize(
    ("filters", "funds"),
    [
        ({}, {1, 2}),
        ({"funds": ["某某乙", "某某丙"]}, {2}),
        ({"funds": []}, set()),
        ({"custodian": "东篱"}, {1}),
        ({"topic": "fees"}, set()),
        ({"party": "custodian", "modality": "exemption"}, {1, 2}),
        ({"party": "manager", "modality": "exemption"}, set()),
    ],
)
def test_filters(library, filters, funds):
    assert {place.fund_id for hit in library.search_related("伪造", **filters).hits for place in hit.places} == funds


def test_pages_follow_one_another(library):
    every = library.search_related("托管人", limit=None)
    first, rest = library.search_related("托管人", limit=2), library.search_related("托管人", limit=99, offset=2)
    assert (first.hits + rest.hits, first.has_more, rest.has_more) == (every.hits, True, False)


def test_only_the_latest_version_is_searched_unless_another_is_named(tmp_path):
    old, new = (with_instructions(text, "某某甲", "东篱银行") for text in (EXCUSED, CUT_OFF.format("15:00")))
    with library_of(tmp_path, old, new) as library:
        assert not library.search_related("伪造").hits
        assert best(library, "伪造", funds="某某甲@1").places[0].version == 1


def test_an_empty_result_suggests_words_that_find_something(library):
    page = library.search_related("熊猫 竹笋 企鹅 海豚 鲸鱼 柜台")
    assert (page.hits, page.suggestions[0], page.texts, page.summaries) == ((), "柜台", 3, 0)
    assert all(library.search(word).total for word in page.suggestions)


@pytest.mark.parametrize(
    "query", ['"', "* AND (", "a\x00b", "⟦1", "]\\^-", "\ud800", "指令" * 5000, "9" * 400, "零分之一"]
)
def test_any_characters_are_only_text(library, query):
    assert library.search_related(query).texts == 3


def test_an_empty_library_finds_nothing(tmp_path):
    with library_of(tmp_path) as library:
        assert library.search_related("伪造指令").hits == ()


@pytest.mark.parametrize(("query", "options"), [(" ", {}), ("指令", {"limit": -1}), ("指令", {"topic": "无此主题"})])
def test_bad_input_is_refused(library, query, options):
    with pytest.raises(InputError):
        library.search_related(query, **options)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ('"表面相符"', "表面相符"),
        ("“表面 相符” 印鉴", "表面相符 印鉴"),
        ("仲裁，北京、争议", "仲裁 北京 争议"),
        ("1,000元,仲裁", "1,000元 仲裁"),
        ("表面相符，对指令", "表面相符，对指令"),
        ('""', '""'),
    ],
)
def test_marks_are_dropped_only_where_no_clause_holds_them(library, typed, meant):
    assert library.query_as_meant(typed) == meant


def test_a_summary_is_never_counted_as_lacking(tmp_path):
    own = with_instructions(f"（一）{EXCUSED}\n（二）管理人应每年向托管人提供反洗钱资料。", "某某甲", "东篱银行")
    whole, summary = (with_instructions(CUT_OFF.format("15:00"), name, "西窗银行") for name in ("某某乙", "某某丙"))
    summary = replace(summary, document=replace(summary.document, is_summary=True))
    with library_of(tmp_path, own, whole, summary) as library:
        found = library.elsewhere(1, "2.1")
        assert (found.found, found.lacking, found.unknown) == (0, 1, 1)
        assert {(each.peers_with, each.peers_known) for each in library.peer_duties(1, [2, 3]).extra} == {(0, 1)}
        assert library.peer_duties(1, [3]).extra == ()
        assert "其中 1 份仅为" in library.search_related("熊猫").extent_text("zh")


def test_a_duty_is_not_unusual_where_peers_have_nearly_its_sentence(tmp_path):
    sentence = "基金财产的保管\n{}实物证券由托管人入库，库位不够时双方{}另找地方存放。"
    own, alike = drafted(sentence.format("", "可以")), drafted(sentence.format("各类", "可"), name="某某乙")
    bound = drafted(sentence.format("", "不得"), name="某某丙")
    with library_of(tmp_path, own, alike, bound) as library:
        assert library.peer_duties(1, [2]).extra == ()
        report = library.peer_duties(1, [3])
        assert {each.modality for each in report.extra} == {"right"}
        assert compare_duties(library.fund(1), own, [(library.fund(3), bound)], None) == report


def test_every_fund_counts_however_many_there_are(tmp_path):
    own = with_instructions(EXCUSED, "某某甲", "东篱银行")
    others = (replace(own, profile=replace(own.profile, fund_name=f"样本{number}号基金")) for number in range(120))
    with library_of(tmp_path, own, *others) as library:
        assert best(library, "伪造").spread_text("zh") == "121 只基金相同"
        found = library.elsewhere(1, "2", offset=110)
        assert (found.found, len(found.counterparts)) == (120, 10)


@pytest.mark.parametrize(
    ("query", "key"),
    [
        ("打官司去哪里", "dispute_forum"),
        ("被动超标多久要改回来", "cure_period"),
        ("资金划拨截止时间", "instruction_cutoff"),
        ("指令", None),
        ("遭遇罢工", None),
        ("摆动定价", None),
    ],
)
def test_the_item_that_a_query_is_about_comes_only_where_it_is_clear_and_some_fund_speaks_of_it(library, query, key):
    about = library.search_related(query).about
    assert (about and about.spread.key) == key


def test_the_answers_name_their_custodians_and_follow_the_filters(library):
    def custodians(**filters):
        about = library.search_related("资金划拨截止时间", **filters).about
        return {bar.text: [name[:2] for name in about.custodians[bar.id]] for bar in about.spread.bars}

    assert custodians() == {"14:00": ["南浦"], "15:00": ["东篱", "西窗"]}
    assert custodians(custodian="西窗") == {"15:00": ["西窗"]}
    assert library.search_related("资金划拨截止时间", offset=1).about is None


def test_a_long_clause_is_found_by_one_of_its_paragraphs(tmp_path):
    others = "库房设在总行大楼地下，由两名值班员昼夜轮流看守，进出一律登记。\n"
    others += "假日期间另派巡逻队伍，每隔两小时查看门窗和报警装置。"
    more = (
        "搬运贵重物品须乘专用车辆，沿途不许停靠，路线事先报保卫部门批准。\n访客凭介绍信领取临时证件，离开时交回门卫。"
    )
    own = with_instructions(f"（一）{others}\n{CUT_OFF.format('15:00')}\n{more}\n（二）从略。", "某某甲", "东篱银行")
    with library_of(tmp_path, own, with_instructions(CUT_OFF.format("14:00"), "某某乙", "西窗银行")) as library:
        (found,) = library.same_clause(1, "2.1")
        assert (found.text, found.similarity < 35) == (CUT_OFF.format("14:00"), True)
        finder = ClauseFinder(library.fund(1), own, library.clauses(1, "2.1")[0])
        assert finder.find(library.fund(2), library.agreement(2)) == found
