from streamlit.testing.v1 import AppTest


def page():
    from optim.planner import make_plan
    from tests.gas_plants import plant_of
    from ullage.ui.panels.gas import show

    scenario = plant_of([(100, 100, 300, 300)], serve_last_period=True)
    assert show(scenario, make_plan(scenario)) is None


def test_an_alpha_with_no_plan_is_explained_in_place_of_its_front():
    app = AppTest.from_function(page, default_timeout=300).run()

    def text():
        return " ".join(element.proto.body for element in app.get("html"))

    assert "Measures of the front" in text()
    app.slider[0].set_value(1.0).run()
    assert not app.exception
    assert "product A falls 100 short" in text()
