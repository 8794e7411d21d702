import pytest

import ullage
from scenarios.examples import examples
from ullage.studies.trials import usual_rivals
from ullage.workspace.differences import differences
from ullage.workspace.drafts import decisions_draft, scenario_draft


def part_of(draft, name):
    return next(part for part in draft.parts if part.name == name)


def retype(draft):
    """Changes every part in a way that means nothing, so that all its cells are read back."""
    for part in draft.parts:
        cells = draft.cells(part)
        draft.put(part, [*cells, {}] if part.is_table else cells and f"{cells} ")
    assert draft.is_changed
    return draft.read()


@pytest.mark.parametrize("name", examples())
def test_every_example_survives_the_editor(name):
    scenario = ullage.load(name)
    edited = retype(scenario_draft(scenario))
    assert edited.problems == ()
    assert edited.record.model_dump() == scenario.model_dump()


def test_every_systems_decisions_survive_the_editor():
    scenario = ullage.load("supply-chain")
    plan = ullage.plan(scenario, usual_rivals(scenario)[-1])
    sections = {name: retype(decisions_draft(part)).record for name, part in plan.systems.items()}
    checked = ullage.check(scenario, plan.but(**sections))
    assert checked.ok
    assert checked.plan.cost == pytest.approx(plan.cost)
    assert {section.method for section in sections.values()} == {"manual"}


def test_each_error_belongs_to_its_table_or_field_and_what_was_typed_is_kept():
    draft = scenario_draft(ullage.load("tank-farm"))
    tanks, horizon = part_of(draft, "tank_farm.tanks"), part_of(draft, "tank_farm.horizon_h")
    rows = draft.cells(tanks)
    rows[1]["initial"] = -1
    draft.put(tanks, rows)
    draft.put(horizon, "a day")
    edited = draft.read()
    assert edited.record is None
    assert tanks.problems_among(edited.problems) == [
        "tank_farm.tanks[T2].initial: must be at least 0, not -1"
    ]
    assert len(horizon.problems_among(edited.problems)) == 1
    assert draft.cells(horizon) == "a day"


def test_zero_is_zero_and_blank_is_left_out():
    draft = scenario_draft(ullage.load("tank-farm"))
    cost = part_of(draft, "tank_farm.inflow_loss_cost")
    draft.put(cost, "0")
    assert draft.read().record.tank_farm.inflow_loss_cost == 0
    draft.put(cost, "")
    assert draft.read().record.tank_farm.inflow_loss_cost is None
    assert not draft.is_changed


def test_differences_name_changed_added_and_removed_rows():
    edits = {
        "tanks": [{"id": "T2", "max": 20}, {"id": "T4", "remove": True}],
        "settle_h": 2,
    }
    base = ullage.load("tank-farm")
    rule = {"id": "dry", "target": "tank_farm.inflow", "factor": 0}
    variant = ullage.load({"base": "tank-farm", "tank_farm": edits, "disturbances": [rule]})
    rows = differences(base, variant.but(description=base.description)).rows
    found = {where: (was, now) for where, was, now in rows}
    assert found.pop("tank_farm.tanks[T4]")[1] is None
    assert found == {
        "tank_farm.tanks[T2].max": ("16", "20"),
        "tank_farm.settle_h": ("0", "2"),
        "disturbances[dry]": (None, "id dry, target tank_farm.inflow, factor 0"),
    }
