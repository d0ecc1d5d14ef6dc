"""Which fund a document lands in, what a fund can be called, and what its numbers go on meaning."""

import pytest

from extractor import Library
from extractor.bundled import bundled_folder
from extractor.errors import NotFoundError
from tests.stored_samples import TEXTS, agreement, agreement_text

REVISED = TEXTS | {"4": "另行约定。"}


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "library.db") as library:
        yield library


def ingest(library, text):
    (outcome,) = library.ingest_bytes("协议.txt", text.encode(), workers=0)
    return outcome


def codes(notices):
    return [notice.code for notice in notices]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("某某互联网+主题混合型证券投资基金", "某某互联网主题混合型证券投资基金"),
        ("某某中债1-5年指数证券投资基金", "某某中债15年指数证券投资基金"),
        ("某某中债0.5年指数证券投资基金", "某某中债0-5年指数证券投资基金"),
        ("某某AA+信用债指数证券投资基金", "某某AA信用债指数证券投资基金"),
        ("某某债券型证券投资基金（二期）", "某某债券型证券投资基金（三期）"),
        ("某某债券型证券投资基金", "某某债券型证券投资基金（二期）"),
        ("某某债券型证券投资基金2号", "某某债券型证券投资基金3号"),
        ("某某基金稳健2号集合资产管理计划", "某某基金稳健3号集合资产管理计划"),
    ],
)
def test_different_funds_are_kept_apart_and_each_answers_to_its_name(library, one, other):
    outcomes = [ingest(library, agreement_text(0, name=name)) for name in (one, other)]
    assert [(each.status, each.fund.name) for each in outcomes] == [("added", one), ("added", other)]
    assert [library.fund(name).id for name in (one, other, f"{one}托管协议", f"{other}托管协议")] == [1, 2, 1, 2]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("某某互联网+主题基金（LOF）", "某某 互聯網＋主題基金(lof)"),
        ("某某中债1-5年指数基金", "某某中债１～５年指数基金"),
        ("某某中债1——5年指数基金", "某某中债1至5年指数基金"),
        ("某某基金（QDII-LOF）", "某某基金(QDII)(LOF)"),
        ("某某“一带一路”基金", "某某一带·一路基金"),
        ("某某300基金（第二期）", "某某300基金2期"),
        ("某某基金Ⅱ", "某某基金II"),
        ("某某三年持有期基金", "某某3年持有期基金"),
    ],
)
def test_ways_to_write_one_name_meet(library, one, other):
    library.add(agreement(one))
    assert library.add(agreement(other, REVISED)).status == "new_version"


def test_one_name_under_another_manager_is_another_fund(library):
    library.add(agreement())
    outcome = library.add(agreement(manager="某乙基金管理有限公司"))
    assert (outcome.status, codes(outcome.notices)) == ("added", ["kept_apart"])
    assert "`tuoguan merge 1 2`" in outcome.notices[0].message
    assert [library.add(agreement(texts=REVISED, manager=each)).fund.id for each in ("某某基金", "某乙基金")] == [1, 2]
    with pytest.raises(NotFoundError, match=r"1 某某甲.* \(某某基金\); 2 某某甲.* \(某乙基金\)"):
        library.fund("某某甲混合型证券投资基金")
    versions = [*library.versions(1), *library.versions(2)]
    assert [library.fund(each.title) for each in versions] == versions
    assert [len(each.holders) for each in library.spread("custody_fee").bars] == [2]


def test_a_new_custodian_or_an_unread_manager_makes_no_new_fund_and_joins_no_two(library):
    library.add(agreement())
    assert library.add(agreement(texts=REVISED, manager=None, custodian="某丙银行")).status == "new_version"
    assert library.add(agreement(manager="某乙基金")).status == "added"
    assert library.notices() == []


def test_a_document_that_fits_two_funds_goes_by_its_custodian_or_says_so(library):
    library.add(agreement(custodian="某丙银行"))
    library.add(agreement(manager="某乙基金"))
    by_custodian = library.add(agreement(texts=REVISED, manager=None, custodian="某丙银行"))
    assert (by_custodian.fund.id, by_custodian.notices) == (1, ())
    unsure = library.add(agreement(texts=TEXTS | {"4": "再约定。"}, manager=None, custodian="某丁银行"))
    assert codes(unsure.notices) == ["several_funds_fit"]


@pytest.mark.parametrize(
    "title",
    [
        "某某甲混合型证券投资基金（LOF）托管协议",
        "《某某甲混合型证券投资基金(LOF)托管协议》@1",
        "某某甲混合型证券投资基金 托管協議（2026年修订）",
        "某某基金管理有限公司关于某某甲混合型证券投资基金（LOF）之托管协议",
        "附件2：某某甲混合型证券投资基金（LOF）更新的招募说明书.pdf",
    ],
)
def test_a_fund_is_named_by_its_agreements_whole_title(library, title):
    library.add(agreement("某某甲混合型证券投资基金（LOF）"))
    library.add(agreement("某某甲混合型证券投资基金联接基金"))
    assert library.fund(title).id == 1


def test_a_title_names_no_fund_but_its_own(library):
    library.add(agreement("某某甲指数证券投资基金联接基金"))
    library.add(agreement("某某乙互联网主题证券投资基金"))
    assert library.fund("某某甲托管协议").id == 1
    for name in (
        "某某甲指数证券投资基金托管协议",
        "某某乙互联网主题证券投资基金（二期）托管协议",
        "互联网+",
        "托管协议",
    ):
        with pytest.raises(NotFoundError):
            library.fund(name)


def test_a_version_number_is_never_used_again(library):
    library.add(agreement())
    library.add(agreement(texts=REVISED))
    library.remove("甲@2")
    assert library.add(agreement(texts=TEXTS | {"4": "再约定。"})).fund.version == 3
    with pytest.raises(NotFoundError, match="has no version 2; it has 1, 3"):
        library.fund("1@2")


def test_no_row_takes_the_id_of_one_that_was_removed(library):
    def ids_of_a_new_fund():
        fund = library.add(agreement()).fund
        library.confirm_fact(fund, "limits", 1, reviewer="某某")
        tables = library.connection.execute(
            "SELECT m.name FROM sqlite_master m, pragma_table_info(m.name) c WHERE c.name = 'id' AND c.pk "
            "AND m.name NOT IN ('labels', '_sqlite_migrations') AND m.name NOT LIKE '%_fts%'"
        ).fetchall()
        ids = {(table, row) for (table,) in tables for (row,) in library.connection.execute(f"SELECT id FROM {table}")}
        library.remove(fund, discard_reviews=True)
        return ids

    first = ids_of_a_new_fund()
    assert {table for table, _ in first} >= {"funds", "institutions", "clauses", "limits", "reviews"}
    assert not first & ids_of_a_new_fund()


@pytest.fixture(scope="module")
def whole_text():
    return (bundled_folder("corpus") / "documents" / "mixed.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize("chapter", ["四、", "十五、"])
def test_a_version_that_is_cut_off_is_pointed_out_for_as_long_as_it_is_there(library, whole_text, chapter):
    ingest(library, whole_text)
    cut = whole_text[: whole_text.rindex(f"\n{chapter}")]
    for text in (cut, cut.replace("及时", "尽快")):
        outcome = ingest(library, text)
        assert (outcome.status, codes(outcome.notices)) == ("new_version", ["chapters_lost"])
        assert "in version 1" in outcome.notices[0].message
    assert [codes(library.notices(each)) for each in library.versions(1)] == [[], ["chapters_lost"], ["chapters_lost"]]


@pytest.mark.parametrize(
    ("titles", "warns"),
    [("甲乙丙丁戊己庚", False), ("子丑寅卯辰巳午未", False), ("甲庚辛", True), ("子丑寅卯辰", True)],
)
def test_one_chapter_less_or_new_titles_are_no_loss(library, titles, warns):
    def chapters(titles):
        return agreement(texts={str(10 + rank): f"{title}\n从其约定。" for rank, title in enumerate(titles)}, facts=[])

    library.add(chapters("甲乙丙丁戊己庚辛"))
    assert codes(library.add(chapters(titles)).notices) == ["chapters_lost"] * warns
