import json
from decimal import Decimal

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from extractor import Library
from extractor.cli import main
from extractor.errors import InputError, NotFoundError
from tests.stored_samples import TEXTS, agreement

OLD, NEW = "某某甲混合型证券投资基金", "某某乙混合型证券投资基金"
BY = {"reviewer": "某某"}
SEAT = {"key": "arbitration_seat", "value": "北京"}


def revised(name, mark, **profile):
    return agreement(name, TEXTS | {"4": f"{mark}。"}, **profile)


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "tuoguan.db") as library:
        library.add(agreement(OLD))
        library.add(revised(NEW, "一"))
        library.add(revised(NEW, "二"))
        yield library


def values(library, fund):
    return [(limit.value, limit.review) for limit in library.agreement(fund).limits]


def test_merged_funds_are_one_under_the_later_name_and_every_old_name_and_number_holds(library):
    before = {ref: library.fund(ref).agreement_id for ref in ("1@1", "2@1", "2@2", "2", NEW)}
    merged = library.merge(OLD, NEW)
    assert (merged.id, merged.name, merged.version, library.funds()) == (1, NEW, 3, [merged])
    assert {ref: library.fund(ref).agreement_id for ref in before} == before
    assert library.fund(OLD) == library.fund("甲") == merged
    assert [hit.version for hit in library.search("仲裁").hits] == [3]
    assert [library.add(revised(name, name)).fund.title for name in (NEW, OLD)] == [NEW, OLD]
    assert (len(library.funds()), library.notices()) == (1, [])


def test_a_merge_carries_reviews_over_and_the_later_funds_own_stand(library):
    library.correct_fact(1, "limits", 1, {"value": 11}, **BY)
    library.correct_fact(1, "limits", 2, {"value": 6}, **BY)
    library.add_fact(1, "terms", "3", SEAT, **BY)
    library.dismiss_finding(1, "a", **BY)
    own = library.correct_fact(2, "limits", 2, {"value": 7}, **BY)
    library.add_fact(2, "terms", "3", SEAT | {"value": "上海"}, **BY)
    library.dismiss_finding(2, "a", note="另议", **BY)
    library.merge(1, 2)
    assert values(library, "1@1") == values(library, "1@2") == [(11, "corrected"), (6, "corrected")]
    assert values(library, "1@3") == [(11, "corrected"), (7, "corrected")]
    assert {each.fact.value for each in library.terms(1)} == {Decimal("0.25"), "北京", "上海"}
    assert library.dismissed_findings(1)["a"].note == "另议"
    assert [(each.version, each.made_on_version) for each in library.reviews(1) if each.id == own.id] == [(3, 3)]


def test_a_split_undoes_a_merge_with_the_reviews_that_it_carried(library):
    library.correct_fact(1, "limits", 1, {"value": 11}, **BY)
    library.reject_fact(1, "duties", 1, **BY)
    library.confirm_fact(2, "limits", 2, **BY)
    before = [(library.agreement(ref), library.graph_rows(ref)) for ref in ("1@1", "2@1", "2@2", "2")]
    library.merge(1, 2)
    parted = library.split(1, [2, 3])
    assert [(fund.id, fund.name) for fund in library.funds()] == [(1, OLD), (parted.id, NEW)]
    assert [(library.agreement(ref), library.graph_rows(ref)) for ref in ("1@1", "2@1", "2@2", "2")] == before
    assert [library.add(revised(name, name)).fund.id for name in (OLD, NEW)] == [1, parted.id]
    assert library.fund(1).version == 4


def test_a_carried_review_that_was_made_again_stays_after_a_split(library):
    library.correct_fact(1, "limits", 1, {"value": 11}, **BY)
    library.merge(1, 2)
    library.confirm_fact(1, "limits", 1, **BY)
    assert values(library, library.split(1))[0] == values(library, "1@1")[0] == (11, "corrected")


def test_a_merge_that_puts_an_older_text_in_force_says_so(library):
    library.add(revised(OLD, "三", date="2020"))
    library.add(revised(NEW, "四", date="2024"))
    library.remove("1@1")
    assert [notice.code for notice in library.notices(library.merge(2, 1))] == ["older_supersedes"]


def test_a_recorded_name_is_shown_and_draws_the_next_version_whoever_manages_it(library):
    library.correct_fact(1, "limits", 1, {"value": 11}, **BY)
    assert library.rename(1, "《某丁成长混合型证券投资基金托管协议》").name == "某丁成长混合型证券投资基金"
    assert library.add(revised(OLD, "三")).fund.name == "某丁成长混合型证券投资基金"
    outcome = library.add(revised("某丁成长混合型证券投资基金", "四", manager="某丁基金"))
    assert (outcome.fund.id, outcome.notices, values(library, OLD)[0]) == (1, (), (11, "corrected"))
    assert library.add(revised("某丁成长混合型证券投资基金", "五", manager="某戊基金")).status == "added"
    assert [(each.old_name, each.new_name) for each in library.renamings(1)] == [(OLD, "某丁成长混合型证券投资基金")]


def test_a_renaming_outlives_a_merge_and_a_mistaken_one_is_taken_back(library):
    library.rename(1, "某某丙基金")
    library.rename(1, OLD)
    assert (library.renamings(1), library.add(agreement("某某丙基金")).status) == ([], "added")
    library.rename(2, "某某丁基金")
    assert library.merge(1, 2).name == "某某丁基金"


@pytest.mark.parametrize(
    ("call", "arguments", "message"),
    [
        ("merge", ("2@1", 2), "with itself"),
        ("merge", (1, 9), "no fund"),
        ("split", (1,), "must stay"),
        ("split", (2, [1, 2]), "must stay"),
        ("split", (2, [10**30]), "has no version"),
        ("rename", (1, " （） "), "needs a letter"),
        ("rename", (1, "某" * 201), "at most 200"),
        ("rename", (1, OLD), "already"),
        ("rename", (1, NEW), "tuoguan merge 1 2"),
    ],
)
def test_what_cannot_be_done_changes_nothing(library, call, arguments, message):
    before = list(library.connection.iterdump())
    with pytest.raises((InputError, NotFoundError), match=message):
        getattr(library, call)(*arguments)
    assert list(library.connection.iterdump()) == before


STEPS = st.tuples(st.sampled_from(["add", "add", "review", "merge", "split", "remove"]), *[st.integers(0, 9)] * 2)


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(st.lists(STEPS, min_size=8, max_size=20))
def test_whatever_is_done_a_link_opens_its_own_text_or_none_and_a_review_stays(tmp_path_factory, steps):
    links, reviewed = {}, set()
    with Library(tmp_path_factory.mktemp("steps") / "tuoguan.db") as library:
        for turn, (step, one, other) in enumerate(steps):
            stored = [each for fund in library.funds() for each in library.versions(fund)]
            first, second = (stored[each % len(stored)] if stored else None for each in (one, other))
            if step == "add" or not stored:
                library.add(revised(f"某某{one % 3}号基金", turn))
            elif step == "review":
                reviewed.add((first.agreement_id, library.add_fact(first, "terms", "3", SEAT, **BY).id))
            elif step == "merge" and first.id != second.id:
                library.merge(first, second)
            elif step == "split" and len(library.versions(first)) > 1:
                library.split(first)
            elif step == "remove":
                library.remove(first, discard_reviews=True)
            now = {each.agreement_id: each for fund in library.funds() for each in library.versions(fund)}
            for each in now.values():
                assert links.setdefault(f"{each.id}@{each.version}", each.agreement_id) == each.agreement_id
            for link, agreement_id in links.items():
                if agreement_id in now:
                    assert library.fund(link) == now[agreement_id]
                else:
                    with pytest.raises(NotFoundError):
                        library.fund(link)
            for agreement_id, review_id in reviewed:
                assert agreement_id not in now or review_id in [each.id for each in library.reviews(now[agreement_id])]


def test_the_commands(library, tmp_path):
    def run(*words):
        result = CliRunner().invoke(main, [*words, "--db", str(tmp_path / "tuoguan.db"), "--lang", "en"])
        assert result.exit_code == 0, result.output
        return result.stdout

    versions = [f"    1@{number}  {name}  (甲.txt)" for number, name in enumerate((OLD, NEW, NEW), 1)]
    assert run("merge", "甲", "乙").splitlines() == [f"Merged into  1  {NEW}", *versions]
    assert json.loads(run("split", "1", "2", "3", "--json"))["fund_id"] == 3
    assert run("rename", "甲", "某某丁基金").startswith("Renamed to  1  某某丁基金")
