from streamlit.testing.v1 import AppTest


def page():
    from optim.planner import make_plan
    from scenarios.files import load_scenario
    from ullage.ui.panels.fleet import show

    scenario = load_scenario("kinshasa")
    show(scenario, make_plan(scenario))


def test_the_panel_offers_the_sheets():
    app = AppTest.from_function(page, default_timeout=120).run()
    assert not app.exception
    assert len(app.get("download_button")) == 1
