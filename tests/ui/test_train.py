import csv

from playwright.sync_api import expect

from tests.ui.browsing import edit_cell, press, settle, visit
from ullage.training.exercise import exercise_files


def start(page, title):
    page.locator("[class*=st-key-exercise-]", has_text=title).get_by_role("button").click()
    expect(page.get_by_text("This plan keeps every rule")).to_be_visible()


def go_on(page, hour):
    press(page, f"Go on to hour {hour}")
    expect(page.get_by_role("button", name=f"Go on to hour {hour}")).to_have_count(0)


def scores(page):
    table = page.locator("table", has_text="Rule of thumb")
    expect(table).to_be_visible()
    rows = [row.split("\t") for row in table.locator("tbody tr").all_inner_texts()]
    return {row[0]: float(row[1].replace(",", "")) for row in rows}


def test_a_game_survives_a_restart_and_the_optimizers_decisions_earn_its_score(page, server):
    visit(page, server, "train")
    start(page, "The cheapest plan has no slack")
    page.get_by_text("The optimizer's plan", exact=True).click()
    expect(page.get_by_text("On a calm day it costs 4.93")).to_be_visible()
    press(page, "Play this plan")
    go_on(page, 6)

    page.goto("about:blank")
    server.restart()
    visit(page, server, "train")
    press(page, "Resume")
    expect(page.get_by_text("Round 3 of 4 · hour 6 of 12")).to_be_visible()
    press(page, "Give me a hint")
    expect(page.get_by_text("Hint: A tank cannot send while it receives")).to_be_visible()
    go_on(page, 9)
    go_on(page, 12)

    found = scores(page)
    assert found["You"] == found["Optimizer"] > found["Rule of thumb"]
    expect(page.get_by_test_id("stVegaLiteChart").locator("svg.marks, canvas")).to_have_count(2)
    settle(page)

    press(page, "All exercises")
    page.get_by_text("For instructors").click()
    with page.expect_download() as download:
        press(page, "Export the scores")
    (row,) = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
    assert (row["Trainee"], row["Score"], row["Hints"]) == ("local", row["Optimizer"], "1")


def test_an_instructor_publishes_an_exercise_and_a_broken_opening_cannot_be_played(page, server):
    text = exercise_files()["no-slack"].read_text().replace("The cheapest", "A **bold**")
    visit(page, server, "train")
    page.get_by_text("For instructors").click()
    upload = {"name": "mine.yaml", "mimeType": "text/yaml", "buffer": text.encode()}
    page.locator("input[type=file]").set_input_files(upload)
    press(page, "Publish it to everyone")
    start(page, "A **bold** plan")
    settle(page)
    edit_cell(page, grid=0, row=0, column=2, value=7)
    expect(page.get_by_role("alert")).to_contain_text("receives 7 in step 0")
    expect(page.get_by_role("button", name="Play this plan")).to_have_count(0)
