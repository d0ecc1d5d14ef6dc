"""Seeded changes to the samples: a changed figure changes only its own fact, and a change of form changes none."""

import random
import re
from dataclasses import replace
from functools import cache

import pytest
from cn2an import an2cn

from extractor.bundled import bundled_folder
from extractor.extract import extract_agreement
from tests.extract.wording import read_text

SAMPLES = sorted((bundled_folder("corpus") / "documents").glob("*.txt"))
READINGS = {
    "limits": ("concept", "comparator", "value", "unit", "base", "scope", "cure", "cure_amount"),
    "terms": ("key", "value", "unit"),
    "thresholds": ("kind", "comparator", "value"),
    "deadlines": ("kind", "amount", "unit", "time", "actors", "direction"),
    "duties": ("actors", "modality", "action", "recipients"),
}
every_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda file: file.stem)


def facts(agreement):
    return [
        (kind, fact.clause, *(getattr(fact, name) for name in names))
        for kind, names in READINGS.items()
        for fact in getattr(agreement, kind)
    ]


@cache
def original(sample):
    return read_text(sample.read_text(encoding="utf-8"))


def reworded(agreement, reword):
    clauses = tuple(replace(clause, text=reword(clause)) for clause in agreement.clauses)
    return extract_agreement(replace(agreement.document, clauses=clauses))


def full_width(text):
    return text.translate(str.maketrans("0123456789%:.+", "０１２３４５６７８９％：．＋"))


def chinese_numerals(text):
    text = re.sub(r"(\d+(?:\.\d+)?)%", lambda match: "百分之" + an2cn(match[1]), text)
    return re.sub(r"(?<![\d.+月年])(\d{1,3})(?=个?(?:工作日|交易日|天|日内|月内|年[^\d]))", lambda m: an2cn(m[1]), text)


def synonyms(seed):
    choose = random.Random(seed).choice

    def reword(text):
        text = re.sub("不[得应]?(?:超过|高于)", lambda _: choose(["不得高于", "不超过", "不应超过", "不得超过"]), text)
        return re.sub("不[得应]?(?:低于|少于)", lambda _: choose(["不得低于", "不低于", "不应少于"]), text)

    return reword


FORMS = {"full_width": full_width, "numerals": chinese_numerals} | {f"synonyms{n}": synonyms(n) for n in range(3)}


@every_sample
@pytest.mark.parametrize("form", FORMS)
def test_another_form_changes_no_fact(sample, form):
    before = original(sample)
    after = reworded(before, lambda clause: FORMS[form](clause.text))
    assert after.clauses != before.clauses
    assert facts(after) == facts(before)


@every_sample
@pytest.mark.parametrize("seed", range(3))
def test_line_breaks_change_no_fact(sample, seed):
    chance = random.Random(seed)

    def broken(line):
        if len(line) < 30 or not line.endswith(("。", "；")):
            return line
        at = chance.randrange(12, len(line) - 1)
        return line[:at] + chance.choice(["\n", "\n\n"]) + line[at:]

    text = "\n".join(map(broken, sample.read_text(encoding="utf-8").split("\n")))
    assert facts(read_text(text)) == facts(original(sample))


def test_another_numbering_style_changes_no_fact():
    sample = next(file for file in SAMPLES if file.stem == "mixed")
    text = sample.read_text(encoding="utf-8")
    restyled = re.sub(r"(?m)^([一二三四五六七八九十]+)、", r"第\1章 ", re.sub(r"(?m)^(\d+)、", r"\1. ", text))
    assert restyled != text
    assert facts(read_text(restyled)) == facts(original(sample))


@every_sample
@pytest.mark.parametrize("seed", range(4))
def test_a_changed_figure_changes_only_its_own_fact(sample, seed):
    before = original(sample)
    limit = random.Random(seed).choice([x for x in before.limits if re.fullmatch(r"\d+%", x.focus)])

    def reword(clause):
        text = clause.text
        return text[: limit.focus_start] + "37%" + text[limit.focus_end :] if clause.path == limit.clause else text

    changed = [
        (old, new) for old, new in zip(facts(before), facts(reworded(before, reword)), strict=True) if old != new
    ]
    assert [(new[:2], old[4], new[4]) for old, new in changed] == [(("limits", limit.clause), limit.value, 37)]
