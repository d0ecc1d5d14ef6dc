"""Remakes the pictures in docs/images from the bundled samples: `python -m tests.web.screenshots`."""

import io
import tempfile
from pathlib import Path

from PIL import Image

import extractor
from extractor.bundled import bundled_folder
from tests.counterparty_file import counterparty_file
from tests.web.browser import LAPTOP, chromium, serving

IMAGES = Path(__file__).parents[2] / "docs" / "images"
# For each picture, its page and what is clicked there.
PICTURES = {
    "agreement": ("funds/2#clause-3.2", "[id='clause-3.2.3'] .limit"),
    "compare": ("compare?fund=2&fund=1&fund=3&fund=4&item=terms", None),
    "overview": ("overview?item=positions", ".groups > button"),
    "findings": ("funds/1/findings?as_of=2026-12-01", None),
    "queue": ("funds/2?version=2", ".point:has-text('0.25')"),
}


def main():
    with tempfile.TemporaryDirectory() as folder:
        db = Path(folder) / "tuoguan.db"
        with extractor.Library(db) as library:
            library.ingest(bundled_folder("corpus") / "documents")
            library.ingest_bytes("托管行回复.docx", counterparty_file(), draft=True)
        with serving(db) as address, chromium() as browser:
            page = browser.new_page(locale="zh-CN", viewport=LAPTOP)
            for name, (path, clicked) in PICTURES.items():
                page.goto(f"{address}/tuoguan/-/{path}")
                if clicked:
                    page.click(clicked)
                    page.wait_for_selector(".reading[open], .holder, .point-card")
                page.wait_for_load_state("networkidle")
                picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
                picture.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE).save(
                    IMAGES / f"workbench-{name}.png", optimize=True
                )


if __name__ == "__main__":
    main()
