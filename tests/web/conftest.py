import shutil
from contextlib import ExitStack, closing

import pytest
from playwright.sync_api import expect

import extractor
from extractor.bundled import bundled_folder
from tests.read.conftest import Pdf
from tests.stored_samples import agreement
from tests.web.browser import PATIENCE, chromium, find_chromium
from tests.web.client import Client

PDF_PAGES = [
    [
        "某某丙债券型证券投资基金托管协议",
        "基金管理人：某某基金管理有限公司",
        "一、基金托管人对基金管理人的业务监督和核查",
        "（一）本基金持有的权证不得超过基金资产净值的3%。",
        "（二）本基金持有的权证不得超过基金资产净值的3%。",
    ],
    ["二、基金费用", "（一）本基金的托管费每年按前一日基金资产净值的0.05%计提。"],
]


@pytest.fixture(scope="session")
def sample_library(tmp_path_factory):
    """The samples (1 松涧, 2 青岚 in two versions, 3 望舒, 4 栖梧, 6 砚溪), and 5, a PDF whose file has gone."""
    folder = tmp_path_factory.mktemp("samples")
    pdf = folder / "丙.pdf"
    pdf.write_bytes(Pdf.file([Pdf.page(page) for page in PDF_PAGES]))
    with extractor.Library(folder / "tuoguan.db") as library:
        *documents, fund_of_funds = sorted((bundled_folder("corpus") / "documents").iterdir())
        outcomes = library.ingest(*documents, bundled_folder("corpus") / "revised", pdf, fund_of_funds, workers=0)
    assert [outcome.fund.id for outcome in outcomes] == [1, 2, 3, 4, 2, 5, 6]
    pdf.unlink()
    return folder / "tuoguan.db"


@pytest.fixture
def connect():
    """`Client.on`, closed when the test ends."""
    with ExitStack() as clients:
        yield lambda *files, **options: clients.enter_context(closing(Client.on(*files, **options)))


@pytest.fixture
def samples(sample_library, tmp_path, connect):
    """A client of a copy of the sample library."""
    return connect(shutil.copy(sample_library, tmp_path))


@pytest.fixture
def library(tmp_path):
    """One small fund built by hand, whose facts depend on no extraction rule."""
    with extractor.Library(tmp_path / "tuoguan.db") as library:
        library.add(agreement())
        yield library


@pytest.fixture
def db(library, tmp_path):
    return tmp_path / "tuoguan.db"


@pytest.fixture
def client(db, connect):
    return connect(db)


@pytest.fixture(scope="module")
def browser(unavailable):
    if not find_chromium():
        unavailable("Chromium is not installed")
    expect.set_options(timeout=PATIENCE)
    with chromium() as browser:
        yield browser
