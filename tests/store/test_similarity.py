import pytest
from hypothesis import given
from hypothesis import strategies as st

from extractor import Library
from extractor.store.similarity.index import SentenceIndex
from extractor.store.similarity.keys import KeyedText, key_of, plain
from extractor.store.similarity.measure import ALIKE, NEARLY_THE_SAME, are_nearly_the_same, likeness, terms_of
from extractor.store.similarity.questions import cut_query
from extractor.vocabulary import entries
from tests.duty_samples import library_of, samples
from tests.store.old_libraries import unpacked
from tests.stored_samples import TEXTS, agreement


def terms(text):
    return terms_of(key_of(text))


def stored(library):
    sql = "SELECT clause_id, start, end, key, setting FROM sentence_places JOIN sentences ON id = sentence_id"
    return sorted(library.connection.execute(sql))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("十个交易日", "10 个交易日"),
        ("两个月", "２个月"),
        ("百分之十", "10.0%"),
        ("千分之五", "0.5％"),
        ("百分之零点二五", "0.25%"),
        ("三分之二", "2/3"),
        ("下午三点前", "15:00前"),
        ("上午九点半", "9：30"),
        ("一百二十天", "120天"),
        ("5000万元", "5,000万元"),
    ],
)
def test_a_figure_has_one_key_however_it_is_written(one, other):
    assert key_of(one) == key_of(other)


@pytest.mark.parametrize("text", ["同一个账户", "下一工作日", "降一点", "一致", "万一", "十分重要"])
def test_a_word_with_a_numeral_in_it_is_no_figure(text):
    assert key_of(text) == text


@pytest.mark.parametrize(("figure", "text"), [("5%", "15%"), ("5%", "0.5%"), ("十个交易日", "三十个交易日")])
def test_a_figure_is_no_part_of_another(figure, text):
    assert key_of(figure) not in key_of(text)


@given(st.text("十二点半分之百万午下个日0159.:,% \n甲Ａ⟦", max_size=30))
def test_any_text_maps_back_from_its_key(text):
    keyed = KeyedText(text)
    assert keyed.key.rstrip(":") == key_of(text)
    assert all(0 <= start < end <= len(text) for mark in keyed.key for start, end in keyed.spans(mark))


def test_a_figure_is_marked_as_the_text_writes_it():
    text = "须在 十个 交易日内改正"
    assert [text[slice(*span)] for span in KeyedText(text).spans(key_of("10个交易日"))] == ["十个 交易日"]


def test_likeness_goes_by_meaning_and_not_by_the_parties_long_names():
    own = terms("基金托管人应当及时核对基金份额持有人名册")
    assert likeness(own, terms("托管行须尽快复核名册")) == 1
    assert ALIKE < likeness(own, terms("名册送到以后，托管人应核对")) < 1
    assert likeness(terms("基金托管人和基金管理人另立账簿"), terms("基金托管人和基金管理人不得兼营保险业务")) < ALIKE


def test_a_sentence_that_runs_on_is_nearly_the_same():
    short = "托管人不得把甲类印章交给外来访客保管"
    long = terms(f"库房设在总行大楼地下，由两名值班员昼夜轮流看守，进出一律登记，{short}")
    assert likeness(terms(short), long) < NEARLY_THE_SAME and are_nearly_the_same(terms(short), long)
    assert not are_nearly_the_same(terms("保管印章"), long)


def test_a_word_stands_in_one_entry_of_the_thesaurus():
    words = [key_of(word) for entry in entries("thesaurus").values() for word in entry.words]
    assert [word for word in set(words) if words.count(word) > 1] == []


@pytest.mark.parametrize(
    ("query", "sought"),
    [
        ("托管行什么情况下不用赔？", "托管行 不用赔"),
        ("“资金划拨”，截止时间", "资金划拨 截止时间"),
        ("T+1日的ABS占百分之十吗", "t+1 日 abs 占 10%"),
        ("托管人和托管行的午餐", "托管行 午餐"),
        ("？！", ""),
    ],
)
def test_a_question_is_cut_into_the_words_to_look_for(query, sought):
    assert [plain(word) for word in cut_query(query).sought] == sought.split()


@pytest.mark.parametrize("least", [ALIKE, NEARLY_THE_SAME, 1])
def test_the_index_finds_what_a_scan_finds(tmp_path, least):
    with library_of(tmp_path, *samples()) as library:
        every = {number: terms_of(key) for number, key in library.connection.execute("SELECT id, key FROM sentences")}
        index = SentenceIndex(library._db)
        for own in list(every.values())[::25]:
            scanned = {number: score for number, other in every.items() if (score := likeness(own, other)) >= least}
            assert index.like(own, least) == scanned


def test_a_text_can_be_held_against_chosen_agreements(tmp_path):
    with library_of(
        tmp_path, agreement("某某甲基金"), agreement("某某乙基金", {"2": "托管费按0.3%的年费率收取。"}, [])
    ) as library:
        index = SentenceIndex(library._db)
        found = index.like(terms(TEXTS["2"]), NEARLY_THE_SAME, index.of_agreements([library.fund("乙").agreement_id]))
        assert [plain(each.key) for each in index.sentences(found)] == ["托管费按0.3%的年费率收取"]


def test_a_sentence_is_stored_once_and_goes_with_its_last_place(tmp_path):
    def keys():
        return library.connection.execute("SELECT key FROM sentences ORDER BY id").fetchall()

    with library_of(tmp_path, agreement("某某甲基金")) as library:
        before = keys()
        library.add(agreement("某某乙基金", TEXTS | {"4": "此句别无分号。"}))
        assert keys() == [*before, ("此句别无分号",)]
        library.remove("某某乙")
        assert keys() == before
        assert not library.connection.execute("SELECT 1 FROM sentences_fts WHERE sentences_fts MATCH '分号'").fetchall()
        library.remove("某某甲")
        assert keys() == stored(library) == []


def test_a_library_of_format_1_gets_the_index_that_an_ingest_would_make(tmp_path):
    (tmp_path / "new").mkdir()
    with Library(unpacked("format-1", tmp_path)) as old:
        with library_of(tmp_path / "new", *map(old.agreement, old.versions("青岚"))) as new:
            assert stored(old) == stored(new) != []
        assert old.search_related("纠纷").hits[0].topic == "disputes"
