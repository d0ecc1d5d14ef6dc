import json
import re
from collections import Counter

import pytest

from extractor.model import PREAMBLE
from extractor.structure.citations import parse_citation
from extractor.structure.references import find_references
from extractor.text.normalise import skeleton

AGREEMENTS = {"hsbc": 20, "minsheng": 20, "puyin": 20, "sitfm": 21, "huaan": 22, "changsheng": 22}
SUMMARIES = dict.fromkeys(["159607", "159941", "513050", "513100", "513110", "513300"], 8)


@pytest.mark.parametrize(("name", "count"), (AGREEMENTS | SUMMARIES).items())
def test_chapters_and_citations(real_document, name, count):
    document = real_document(name)
    chapters = [clause for clause in document.clauses if clause.parent is None and clause.path != PREAMBLE]
    assert [chapter.path for chapter in chapters] == [str(number + 1) for number in range(count)]
    assert len({chapter.topic for chapter in chapters} - {"other"}) >= min(count, 19)
    assert document.is_summary == (name in SUMMARIES)
    assert len(document.contents) == (0 if document.is_summary else count)
    assert [parse_citation(clause.citation) for clause in document.clauses] == [c.path for c in document.clauses]


@pytest.mark.parametrize("name", AGREEMENTS | SUMMARIES)
def test_each_labelled_sentence_stands_whole_in_its_clause(real_corpus, real_document, name):
    (file,) = (real_corpus / "labels").glob(f"*{name}*")
    # Some labels keep the clause's number in the sentence, and give the recitals an empty path.
    texts = {clause.path: skeleton(clause.number + clause.text) for clause in real_document(name).clauses}
    for label in json.loads(file.read_text(encoding="utf-8"))["sentences"]:
        (path,) = (path for path, text in texts.items() if skeleton(label["text"]) in text)
        assert path in [wanted or PREAMBLE for wanted in label["paths"]]


@pytest.mark.parametrize("name", list(AGREEMENTS)[:5])
def test_no_word_of_a_text_is_lost_doubled_or_moved(real_corpus, real_document, name):
    document = real_document(name)
    paragraphs = sorted(
        (rank, text)
        for clause in document.clauses
        for rank, text in zip(clause.positions, (clause.number + clause.text).split("\n"), strict=True)
    )
    kept = [document.cover, "目录", *document.contents, *(text for _, text in paragraphs), document.signature]
    (file,) = (real_corpus / "documents").glob(f"*{name}*")
    assert re.findall("[一-鿿]", "".join(kept)) == re.findall("[一-鿿]", file.read_text(encoding="utf-8"))


def test_no_word_of_a_pdf_is_lost_or_doubled(real_corpus, real_document):
    import pypdfium2

    document = real_document("changsheng")
    kept = [
        document.cover,
        "目录",
        *document.contents,
        *(c.number + c.text for c in document.clauses),
        document.signature,
    ]
    pages = pypdfium2.PdfDocument(real_corpus / "documents" / "changsheng-money.pdf")
    printed = "".join(page.get_textpage().get_text_range() for page in pages)
    assert Counter(re.findall("[一-鿿%]", "".join(kept))) == Counter(re.findall("[一-鿿%]", printed))


@pytest.mark.parametrize(
    ("name", "clause", "parent", "items"),
    [
        ("hsbc", "3.2", "3.2.2", "1 7 12 17 20 21"),
        ("hsbc", "8.2.1", "8.1.2", "1 2 3 4"),
        ("puyin", "3.2", "3.2", "2 9 17 18"),
        ("huaan", "3.2.1.4", "3.2.1", "1 2 4.5 4.10 4.11"),
        ("minsheng", "3.1.2.19", "3.1.2", "9 11 12 13"),
        ("changsheng", "9.1.7.1", "9.1.4", "2 3"),
        ("159607", "2.1.2", "2.1.2", "1 3.1 4"),
        ("159941", "2.1.2", "2.1.2.1", "7"),
        ("513050", "2.1.2", "2.1.2", "1~2 2~2 3~2 4~2 5~2 6~2"),
        ("513110", "5.2.3", "5.1", "12"),
        ("513300", "2.1.3.1", "2.1.3.1.2", "1 2 3 4 5"),
    ],
)
def test_references(real_document, name, clause, parent, items):
    found = [reference.targets for reference in find_references(real_document(name)) if reference.clause == clause]
    assert tuple(f"{parent}.{item}" for item in items.split()) in found
