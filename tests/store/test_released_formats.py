"""A library stored by any release opens whole.

Each file in released/ was written once, by the release that brought its format, and is never written again. It holds
corpus/documents/mixed.txt, its revised version, and one corrected limit.
"""

import gzip
import json
from pathlib import Path

import pytest

from extractor import Library
from extractor.model import FACT_KINDS
from extractor.store.migrations import FORMAT

RELEASED = Path(__file__).parent / "released"


@pytest.mark.parametrize("number", range(1, FORMAT + 1))
def test_a_released_library_opens_whole(number, tmp_path):
    file = tmp_path / "old.db"
    file.write_bytes(gzip.decompress((RELEASED / f"format-{number}.sqlite.gz").read_bytes()))
    counts = json.loads((RELEASED / f"format-{number}.json").read_text(encoding="utf-8"))
    with Library(file) as library:
        assert [fund.version for fund in library.versions("青岚")] == [1, 2]
        latest = library.agreement("青岚")
        assert {kind: len(getattr(latest, kind)) for kind in ("clauses", *FACT_KINDS)} == counts
        assert [(limit.value, limit.review) for limit in latest.limits if limit.review] == [(55, "corrected")]
        assert [review.reviewer for review in library.reviews("青岚")] == ["某某"]
        assert library.search("侧袋").hits and library.graph_rows("青岚").edges
        assert "托管协议" in library.original("青岚").decode()
