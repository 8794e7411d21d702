"""Reports, as those who receive them see them."""

import openpyxl
import pytest

import ullage
from scenarios.files import to_data

NAME, LOT = "</script></style><b>x</b>", "=SUM(A1)</text><img src=x>"


@pytest.fixture(scope="module")
def result():
    data = to_data(ullage.load("tank-farm")) | {"name": NAME}
    data["tank_farm"]["customers"][0]["id"] = LOT
    data["disturbances"][0]["id"] = "@pump"
    plan = ullage.plan(data, "rule").but(name="=1+1")
    ranges = {"tank_farm.settle_h": [0, 2], "disturbances.@pump.duration_h": [1, 3]}
    return ullage.stress(data, plan, policy="both", runs=10, sweep=ranges)


def test_the_page_draws_its_charts_with_the_network_blocked(result, page, tmp_path):
    ullage.report(result, tmp_path / "report.html")
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.context.set_offline(True)
    page.goto((tmp_path / "report.html").as_uri())
    assert asked == [page.url]
    assert page.locator("h1").inner_text() == NAME
    assert page.locator(".verdict").inner_text() == result.verdict
    assert page.locator("b, img, script").count() == 0
    charts = page.locator("figure svg").all()
    assert len(charts) >= 10 and any(LOT in chart.text_content() for chart in charts)
    for chart in charts:
        assert chart.bounding_box()["height"] > 50 and chart.locator(".role-mark > *").count()
    assert "simpy" in page.locator("body").inner_text()


def test_the_workbook_has_the_numbers_and_keeps_text_as_text(result, tmp_path):
    ullage.report(result, tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    header, first, _ = book["Costs"].values
    row = dict(zip(header, first, strict=True))
    assert (row["Plan"], row["Scenario"]) == ("=1+1 (follow)", NAME)
    assert row["Mean"] == pytest.approx(result.plans[0].cost.mean, rel=1e-14)
    assert all(cell.data_type != "f" for sheet in book for line in sheet for cell in line)
