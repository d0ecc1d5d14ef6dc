import pytest

from extractor.read import read_source
from extractor.structure import build_document


@pytest.fixture(scope="session")
def build():
    return lambda text: build_document(read_source(text.encode(), "sample.txt"))


@pytest.fixture(scope="session")
def clauses(build):
    """The text of each clause by its path, for the body of an agreement."""
    return lambda body: {clause.path: clause.text for clause in build(f"某某基金托管协议\n{body}").clauses}


@pytest.fixture(scope="session")
def real_document(real_corpus):
    def read(name):
        (file,) = (real_corpus / "documents").glob(f"*{name}*")
        return build_document(read_source(file.read_bytes(), file.name))

    return read
