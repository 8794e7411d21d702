import subprocess
import sys

import pytest
from playwright.sync_api import expect
from streamlit.testing.v1 import AppTest

import ullage
from tests.ui.browsing import ROOT, go_to, press, shown, visit
from tests.workbench import studied, study_of
from ullage.workspace.access import User
from ullage.workspace.library import Library

SECRETS = """
[auth]
redirect_uri = "{app}/oauth2callback"
cookie_secret = "a test's secret, long enough to sign a cookie"
client_id = "ullage"
client_secret = "test"
server_metadata_url = "{provider}/.well-known/openid-configuration"

[ullage]
users = ["ann@example.com", "Bob@example.com"]
instructors = ["ida@example.com"]
"""


@pytest.fixture
def guarded(own_server, monkeypatch):
    import oidc_provider_mock

    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    with oidc_provider_mock.run_server_in_thread() as provider:
        secrets = own_server.folder / ".streamlit" / "secrets.toml"
        secrets.parent.mkdir()
        address = f"http://127.0.0.1:{provider.server_port}"
        secrets.write_text(SECRETS.format(app=own_server.url, provider=address))
        yield own_server.start()


def sign_in(page, server, email):
    page.context.clear_cookies()
    visit(page, server, "library")
    assert "Library" not in page.locator("body").inner_text()
    press(page, "Sign in")
    page.locator("input[name=sub]").fill(email)
    page.get_by_role("button", name="Authorize").click()
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


@pytest.mark.filterwarnings("ignore")  # the mock provider uses deprecated parts of Authlib
def test_a_stranger_sees_nothing_and_one_user_cannot_open_anothers_work(guarded, page):
    ann = User("ann@example.com")
    farm = ullage.load("tank-farm").but(name="Ann's farm")
    entry = Library(guarded.documents(ann), "tank-farm").save(farm)
    studied(guarded.jobs(ann), study_of(entry, runs=5))

    sign_in(page, guarded, "eve@example.com")
    shown(page, "not on the list of allowed users")
    assert page.get_by_test_id("stSidebar").count() == 0

    for email, sees_it in (("ann@example.com", True), ("bob@example.com", False)):
        sign_in(page, guarded, email)
        visit(page, guarded, "scenario?scenario=Ann's farm (saved)")
        for title in ("Scenario", "Library", "Results"):
            go_to(page, title)
            assert ("Ann's farm" in page.get_by_test_id("stMain").inner_text()) == sees_it


def test_the_command_refuses_another_address_without_sign_in(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    # No such scenario exists, so nothing would listen even if the guard failed.
    command = [sys.executable, "-m", "ullage", "app", "absent", "--host", "0.0.0.0"]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 2
    assert "serving on 0.0.0.0 needs sign-in" in ran.stderr


@pytest.mark.parametrize("address", [None, "0.0.0.0"])
def test_the_page_itself_refuses_another_address_without_sign_in(address, tmp_path, monkeypatch):
    monkeypatch.setenv("ULLAGE_WORKSPACE", str(tmp_path))
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.secrets["unrelated"] = "so that the developer's own secrets are not read"
    monkeypatch.setattr("streamlit.get_option", {"server.address": address}.get)
    app.run()
    assert "needs sign-in" in app.main.get("html")[-1].proto.body
    assert not app.title
    assert list(tmp_path.iterdir()) == []


def test_plain_streamlit_run_works_and_listens_on_loopback(own_server, page):
    flags = [f"--server.port={own_server.port}", "--server.headless=true"]
    own_server.command = ["streamlit", "run", str(ROOT / "app.py"), *flags]
    visit(page, own_server.start(), "library")
    shown(page, "Diesel tank farm")
    assert f"started on 127.0.0.1:{own_server.port}" in own_server.log


def test_both_entry_points_have_the_same_settings():
    packaged = (ROOT / "ullage/ui/entry/.streamlit/config.toml").read_text()
    assert packaged == (ROOT / ".streamlit/config.toml").read_text()
    assert "gatherUsageStats = false" in packaged
