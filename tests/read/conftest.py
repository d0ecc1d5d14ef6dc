import pytest

from extractor.read import read_source
from extractor.structure import build_document
from tests.made_pdfs import Pdf


@pytest.fixture(scope="session")
def pdf():
    return Pdf


@pytest.fixture(scope="session")
def paragraphs():
    """A small invented agreement."""
    return [
        "某某债券型证券投资基金托管协议",
        "基金管理人：某某基金管理有限公司",
        "一、基金托管人对基金管理人的业务监督和核查",
        "（一）托管人每个交易日查看下列比例：",
        "（1）本基金买入的单个发行人的证券，按市值算不得超过基金资产净值的10%；",
        "（2）回购最长为1年。",
        "（二）行情变化造成越限的，管理人应在10个交易日内调整，并把经过写成书面材料交给托管人存档。",
        "二、基金费用",
        "（一）托管费的年费率是0.05%，应在次月第3日15:00前付清。",
    ]


@pytest.fixture(scope="session")
def read():
    return lambda data: build_document(read_source(data, "sample"))


@pytest.fixture(scope="session")
def content(read):
    """What must not depend on a file's form."""

    def of(data):
        document = read(data)
        return document.cover, [(clause.path, clause.topic, clause.text) for clause in document.clauses]

    return of


@pytest.fixture(scope="session")
def clean(content, paragraphs):
    cover, clauses = content("\n".join(paragraphs).encode())
    assert [path for path, *_ in clauses] == ["1", "1.1", "1.1.1", "1.1.2", "1.2", "2", "2.1"]
    return cover, clauses
