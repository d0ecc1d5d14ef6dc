"""No edit that is planted at random comes out as accepted, and little else is put before the reader."""

import pytest

import extractor
from extractor.bundled import bundled_folder
from tests.seeded_edits import edited

SAMPLES = sorted((bundled_folder("corpus") / "documents").iterdir())
REAL = ("changsheng", "hsbc", "huaan", "minsheng", "puyin", "sitfm")


def assert_plants_are_shown(signed, seed):
    draft, planted = edited(signed, seed)
    report = extractor.precedents(draft, signed)
    shown = {each.clause for each in report.to_read}
    assert [each for each in planted if each.status in ("changed", "added") and each.new not in shown] == []
    lacking = {each.precedent.clause for each in report.lacking}
    assert [each for each in planted if each.status == "removed" and each.old not in lacking] == []
    assert report.count("accepted") > 0.8 * len(report.sentences)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("file", SAMPLES, ids=lambda file: file.stem)
def test_in_the_samples(file, seed):
    assert_plants_are_shown(extractor.parse(file), seed)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", REAL)
def test_in_real_agreements(real_agreement, name, seed):
    assert_plants_are_shown(real_agreement(name), seed)
