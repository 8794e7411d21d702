"""A real server on loopback, and ways to drive its pages that wait on conditions."""

import os
import socket
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import expect

from tests.workbench import PATIENCE_S, until
from ullage.jobs.board import Jobs
from ullage.workspace.access import LOCAL, User
from ullage.workspace.database import Workspace
from ullage.workspace.documents import Documents

ROOT = Path(__file__).parents[2]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """`ullage app`, with `folder` as its home and working folder, and the workspace inside it."""

    def __init__(self, folder, scenario="tank-farm"):
        self.folder, self.port = folder, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.workspace = Workspace(folder / "workspace")
        self.command = ["ullage", "app", scenario, "--no-browser", f"--port={self.port}"]
        self._process = None

    def start(self):
        places = {
            "HOME": self.folder,
            "PYTHONPATH": ROOT,
            "ULLAGE_WORKSPACE": self.workspace.folder,
        }
        with (self.folder / "server.log").open("ab") as log:
            self._process = subprocess.Popen(
                [sys.executable, "-m", *self.command],
                cwd=self.folder,
                env=os.environ | {name: str(path) for name, path in places.items()},
                stdout=log,
                stderr=log,
            )
        until(self._is_listening)
        return self

    def stop(self):
        """Without warning, as a power cut would. Jobs go on."""
        if self._process:
            self._process.kill()
            self._process.wait()

    def restart(self):
        self.stop()
        self.start()

    def close(self):
        self.stop()
        with self.workspace.reading() as db:
            owners = [row["owner"] for row in db.execute("SELECT DISTINCT owner FROM jobs")]
        for jobs in (self.jobs(User(owner)) for owner in owners):
            for job in jobs.find(state="running"):
                jobs.cancel(job)

    def jobs(self, user=LOCAL):
        return Jobs(self.workspace, user)

    def documents(self, user=LOCAL):
        return Documents(self.workspace, user)

    @property
    def log(self):
        return (self.folder / "server.log").read_text()

    def _is_listening(self):
        assert self._process.poll() is None, self.log
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


def open_context(browser):
    context = browser.new_context(viewport={"width": 1400, "height": 1000}, reduced_motion="reduce")
    context.set_default_timeout(PATIENCE_S * 1000)
    return context


def settle(page):
    """Waits until the script has run and all is drawn; fails if the page shows an exception."""
    page.wait_for_function(
        """() => document.querySelector('[data-test-script-state=notRunning]')
            && document.querySelector('h1, .ul-box, [data-testid=stException]')
            && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')"""
    )
    assert page.get_by_test_id("stException").all_inner_texts() == []


def visit(page, server, path=""):
    page.goto(f"{server.url}/{path}")
    settle(page)


def go_to(page, title):
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(title)
    settle(page)


def press(page, name):
    page.get_by_test_id("stMain").get_by_role("button").filter(has_text=name).first.click()


def choose(page, label, option):
    """Picks an option of a select box or a multiselect."""
    field = page.get_by_role("combobox", name=label).first
    offered = page.get_by_role("option", name=option, exact=True)

    def pick():
        """The list closes if the page moves under it, as while an expander opens."""
        if not offered.is_visible():
            field.click()
            field.fill(option)
        return offered.evaluate_all("found => found.map(option => option.click()).length")

    until(pick)
    if field.get_attribute("aria-expanded") == "true":
        field.press("Escape")


def enter(page, label, value):
    field = page.get_by_label(label, exact=True).and_(page.locator("input"))
    field.fill(str(value))
    field.press("Enter")


def edit_cell(page, grid, row, column, value):
    """Types into a cell of the page's nth editable grid; all three count from 0."""
    canvas = page.get_by_test_id("stDataFrame").nth(grid)
    canvas.scroll_into_view_if_needed()
    canvas.locator(".dvn-scroller").click(position={"x": 60, "y": 50})
    selected = canvas.locator("td[aria-selected=true]")
    expect(selected).to_have_id("glide-cell-1-0")  # column 0 holds the rows' markers
    for step in ["ArrowRight"] * column + ["ArrowDown"] * row:
        page.keyboard.press(step)
    expect(selected).to_have_id(f"glide-cell-{column + 1}-{row}")
    page.keyboard.press("Enter")
    field = page.locator(".gdg-input")
    field.fill(str(value))
    field.press("Enter")
    expect(field).to_have_count(0)


def open_tab(page, name):
    tab = page.get_by_role("tab", name=name, exact=True)
    tab.click()
    expect(tab).to_have_attribute("aria-selected", "true")


def shown(page, text):
    """Waits for the text, then for the rest of the page."""
    expect(
        page.get_by_test_id("stMain").get_by_text(text).filter(visible=True).first
    ).to_be_visible()
    settle(page)


def charts_drawn(page):
    """How many charts the page has, once each of them shows some marks."""
    settle(page)
    page.wait_for_function(
        """() => [...document.querySelectorAll('[data-testid=stVegaLiteChart]')].every(chart =>
            [...chart.querySelectorAll('.role-mark > *')].some(mark => {
                const box = mark.getBoundingClientRect();
                return box.width + box.height > 0;
            }))"""
    )
    assert page.locator(".ul-error").all_inner_texts() == []
    return page.get_by_test_id("stVegaLiteChart").count()


def download(page, label):
    """The name and content of a file from the Download menu."""
    press(page, "Download")
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    page.keyboard.press("Escape")
    expect(page.get_by_test_id("stPopoverBody")).to_have_count(0)
    return started.value.suggested_filename, started.value.path().read_bytes()


def upload(page, files):
    payloads = [{"name": n, "mimeType": "text/plain", "buffer": c} for n, c in files.items()]
    page.locator("input[type=file]").set_input_files(payloads)
