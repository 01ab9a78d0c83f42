"""Real Chromium for the tests."""

import contextlib
import shutil

import pytest
from helpers import PATIENCE

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@contextlib.contextmanager
def chromium(*flags):
    playwright = pytest.importorskip("playwright.sync_api")
    if not (path := shutil.which("chromium")):
        pytest.skip("chromium is not installed")
    playwright.expect.set_options(timeout=1000 * PATIENCE)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=[*_QUIET, *flags])


@contextlib.contextmanager
def window(browser, address, **options):
    """With storage of its own. A script's error, or anything that the policy blocks, fails it."""
    context = browser.new_context(**{"reduced_motion": "reduce"} | options)
    context.set_default_timeout(1000 * PATIENCE)
    faults = []
    context.on("weberror", lambda error: faults.append(error.error.stack))
    context.on("console", lambda line: "Policy" in line.text and faults.append(line.text))
    try:
        (page := context.new_page()).goto(address)
        yield page
    finally:
        context.close()
        assert not faults


def address_of(url, path="/"):
    return url.replace("ws://", "http://") + path
