"""The facts of an agreement do not depend on the form of its file."""

from dataclasses import fields

import pytest

import extractor
from extractor.read.pdf import ocr
from extractor.text.normalise import normalise

TEXTS = ["hsbc", "huaan", "minsheng", "puyin", "sitfm"]
CORE = {"clause", "concept", "comparator", "value", "unit", "base", "scope", "key", "amount", "time"}
CORE |= {"actors", "modality", "recipients"}


def facts(agreement):
    found = {
        kind: [
            [getattr(fact, field.name) for field in fields(fact) if field.name in CORE]
            for fact in getattr(agreement, kind)
        ]
        for kind in ("limits", "terms", "deadlines", "duties")
    }
    profile = agreement.profile
    found["names"] = [normalise(name) for name in (profile.fund_name, profile.manager, profile.custodian)]
    return found | {"paths": [clause.path for clause in agreement.document.clauses]}


@pytest.fixture(scope="module", params=["docx", "pdf"])
def converted(request, real_corpus, libreoffice):
    return libreoffice(sorted((real_corpus / "documents").glob("*.txt")), request.param), request.param


@pytest.mark.parametrize("name", TEXTS)
def test_a_real_agreement_through_libreoffice(converted, real_agreement, name):
    folder, format = converted
    (file,) = folder.glob(f"*{name}*.{format}")
    expected = facts(real_agreement(name))
    assert expected["limits"]
    assert facts(extractor.parse(file)) == expected


def test_each_awkward_file_against_the_clean_one(real_corpus, unavailable):
    folder = real_corpus.parent / "awkward"
    if not folder.is_dir() or ocr.engine() is None:
        unavailable("needs the folder awkward/ beside the corpus, and the extra `ocr`")
    expected = facts(extractor.parse(folder / "clean.txt"))
    assert all(expected.values())
    assert [file.name for file in sorted(folder.iterdir()) if facts(extractor.parse(file)) != expected] == []
