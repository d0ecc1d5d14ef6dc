"""A real `tuoguan serve` on loopback, and a headless Chromium to visit it."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

LAPTOP = {"width": 1366, "height": 800}
PATIENCE = 60_000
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


@contextmanager
def watched(browser, address, locale="zh-CN", expected_errors=0):
    """A page that must log no error and ask no other host for anything."""
    permissions = ["clipboard-read", "clipboard-write"]
    with browser.new_context(base_url=address, locale=locale, viewport=LAPTOP, permissions=permissions) as context:
        context.set_default_timeout(PATIENCE)
        page, errors, requests = context.new_page(), [], []
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("request", lambda request: requests.append(request.url))
        yield page
    assert len(errors) == expected_errors, errors
    assert [url for url in requests if not url.startswith(address)] == []


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()
