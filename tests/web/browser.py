"""A real `tuoguan serve` on loopback, and a headless Chromium to visit it."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

LAPTOP = {"width": 1366, "height": 800}
_NAMES = ("chromium", "chromium-browser", "google-chrome")


def find_chromium():
    return next(filter(None, map(shutil.which, _NAMES)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        yield browser
        browser.close()


@contextmanager
def serving(db):
    """Gives the server's address. It must print nothing more, whatever is asked of it."""
    command = [sys.executable, "-m", "extractor", "serve", "--db", str(db), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8") as server:
        try:
            addresses = (re.search(r"http://127\.0\.0\.1:[0-9]+", line) for line in server.stdout)
            yield next(filter(None, addresses))[0]
        finally:
            server.terminate()
        assert server.stdout.read() == ""
