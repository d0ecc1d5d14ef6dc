"""The libraries in released/. Each was written once, by the release that brought its format, and never again.

format-N holds corpus/documents/mixed.txt, its revised version, and one corrected limit.

format-1-names holds short agreements. Fund 1, 某某1-5年…, has two versions and every kind of review. Fund 2 has
某某互联网+主题… and 某某互联网主题… as its versions. Fund 3 is …基金（二期）, read without its ending.
Fund 4 was removed.
"""

import gzip
from pathlib import Path

RELEASED = Path(__file__).parent / "released"


def unpacked(name, folder):
    file = folder / "tuoguan.db"
    file.write_bytes(gzip.decompress((RELEASED / f"{name}.sqlite.gz").read_bytes()))
    return file
