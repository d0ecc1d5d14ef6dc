"""Every planted edit is found, and nothing else."""

from itertools import pairwise

import pytest

import extractor
from extractor.analysis.redline import redline_of
from extractor.analysis.redline.spelling import Names, Spelling
from extractor.bundled import bundled_folder
from tests.seeded_edits import edited

REAL = ["hsbc", "huaan", "minsheng", "puyin", "sitfm", "changsheng", "159607", "513110"]


def assert_found_exactly(agreement, seed):
    revised, planted = edited(agreement, seed)
    found = {(each.status, each.old_clause, each.new_clause): each for each in redline_of(agreement, revised).changes}
    assert found.keys() == {(each.status, each.old, each.new) for each in planted}
    for each in planted:
        kinds = [substance.kind for substance in found[each.status, each.old, each.new].substance]
        if each.status == "moved":
            assert set(kinds) == {each.substance}, each
        elif each.status == "changed":
            assert kinds == ([each.substance] if each.substance else []), each
        else:
            assert kinds, each


@pytest.mark.parametrize("name", ["bond", "money-market"])
def test_edits_planted_in_a_sample(name):
    assert_found_exactly(extractor.parse(bundled_folder("corpus") / "documents" / f"{name}.txt"), seed=1)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", REAL)
def test_edits_planted_in_a_real_agreement(real_agreement, name, seed):
    assert_found_exactly(real_agreement(name), seed)


def test_a_new_actor_is_not_taken_for_a_new_modality(real_agreement):
    assert_found_exactly(real_agreement("sitfm"), seed=104)


@pytest.mark.parametrize(("old_name", "new_name"), list(pairwise(REAL[:4])))
def test_no_word_of_either_fund_is_lost_or_out_of_order(real_agreement, old_name, new_name):
    old, new = real_agreement(old_name), real_agreement(new_name)
    paragraphs = redline_of(old, new).paragraphs
    key = Spelling(Names(p.fund_name, p.manager, p.custodian) for p in (old.profile, new.profile)).key
    for agreement, elsewhere, other_side in ((old, "arrived", "added"), (new, "left", "removed")):
        lines = sorted(
            line for each in agreement.clauses for line in zip(each.positions, each.text.split("\n"), strict=False)
        )
        kept = (
            s.text for each in paragraphs if each.status != elsewhere for s in each.segments if s.kind != other_side
        )
        assert key("".join(kept)) == key("".join(text for _, text in lines))
