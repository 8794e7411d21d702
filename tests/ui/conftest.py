import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.ui.browsing import Server, open_context
from tests.workbench import PATIENCE_S

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")


@pytest.fixture(scope="module")
def browser():
    """One a module: Playwright's event loop must not stay running under other tests."""
    with sync_playwright() as playwright:
        named = os.environ.get("ULLAGE_CHROMIUM")
        places = (named, *map(shutil.which, BROWSERS), playwright.chromium.executable_path)
        path = next((place for place in places if place and Path(place).exists()), None)
        if path is None:
            pytest.skip(
                "no Chromium found: put one on PATH, name one in ULLAGE_CHROMIUM, "
                "or run `.venv/bin/playwright install chromium`"
            )
        expect.set_options(timeout=PATIENCE_S * 1000)
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield playwright.chromium.launch(executable_path=path, args=[offline])


@pytest.fixture
def new_page(browser):
    """Opens pages that share no cookies, as different people's would."""
    contexts = []

    def opened():
        contexts.append(open_context(browser))
        return contexts[-1].new_page()

    yield opened
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("app"))
    yield server.start()
    server.close()


@pytest.fixture
def server(browser, shared_server):
    """A running app with an empty workspace. A test may restart it."""
    yield shared_server
    for job in shared_server.jobs().find():
        shared_server.jobs().delete(job)
    with shared_server.workspace.writing() as db:
        db.execute("DELETE FROM documents")


@pytest.fixture
def own_server(browser, tmp_path):
    """An app that is not started yet, for a test that sets it up differently."""
    server = Server(tmp_path)
    yield server
    server.close()
