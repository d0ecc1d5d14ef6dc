"""No edit that is planted at random comes out as accepted, and little else is put before the reader."""

import random
from dataclasses import replace

import pytest

import extractor
from extractor.bundled import bundled_folder
from tests.seeded_edits import edited

SAMPLES = sorted((bundled_folder("corpus") / "documents").iterdir())
REAL = ("changsheng", "hsbc", "huaan", "minsheng", "puyin", "sitfm")
TURNS = [
    *(("应当", "可以"), ("不得", "可以"), ("基金管理人", "基金托管人"), ("基金托管人", "基金管理人")),
    *(("不承担", "承担"), ("及时", "尽快"), ("书面", ""), ("过错", "重大过失"), ("保证", "尽力"), ("直接", "")),
]


def assert_turned_and_copied_sentences_are_shown(signed, seed):
    chance, clauses, planted = random.Random(seed), {each.path: each for each in signed.clauses}, []
    pointing = {each.clause for each in signed.cross_references}
    free = [each for each in signed.clauses if each.path not in pointing and each.text.endswith("。")]
    chosen = chance.sample(free, 30)
    for clause in chosen:
        turns = [each for each in TURNS if each[0] in clause.text]
        if turns and len(planted) % 3:
            old, new = chance.choice(turns)
            at, text = clause.text.index(old), clause.text.replace(old, new, 1)
        else:
            # If its original were turned as well, the copy would be a sentence that has only moved.
            kept = [each for each in free if each.topic == clause.topic and each not in chosen]
            neighbour = chance.choice(kept or [clause])
            at, text = len(clause.text), clause.text + neighbour.text.split("\n")[-1].split("。")[-2] + "。"
        clauses[clause.path] = replace(clause, text=text)
        planted.append((clause.path, at))
    draft = replace(signed, document=replace(signed.document, clauses=tuple(clauses.values())))
    shown = extractor.precedents(draft, signed).to_read
    # Of a sentence that stands twice in one clause, either may be the copy.
    quotes = {(each.clause, each.quote) for each in shown}
    spans = [(each.clause, range(each.start, each.end)) for each in shown]
    for path, at in planted:
        is_shown = any(path == clause and at in span for clause, span in spans)
        assert is_shown or (path, clauses[path].text[at:].strip()) in quotes, (path, clauses[path].text[at:])


def assert_plants_are_shown(signed, seed):
    draft, planted = edited(signed, seed)
    report = extractor.precedents(draft, signed)
    shown = {each.clause for each in report.to_read}
    # A change that has no substance is 应 for 应当, which is accepted.
    edits = [each for each in planted if each.status == "added" or (each.status == "changed" and each.substance)]
    assert edits
    assert [each for each in edits if each.new not in shown] == []
    lacking = {each.precedent.clause for each in report.lacking}
    assert [each for each in planted if each.status == "removed" and each.old not in lacking] == []
    assert report.count("accepted") > 0.8 * len(report.sentences)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("file", SAMPLES, ids=lambda file: file.stem)
def test_in_the_samples(file, seed):
    signed = extractor.parse(file)
    assert_plants_are_shown(signed, seed)
    assert_turned_and_copied_sentences_are_shown(signed, seed)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", REAL)
def test_in_real_agreements(real_agreement, name, seed):
    assert_plants_are_shown(real_agreement(name), seed)
    assert_turned_and_copied_sentences_are_shown(real_agreement(name), seed)
