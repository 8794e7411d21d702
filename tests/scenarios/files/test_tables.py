"""Sheets as people really save them."""

import datetime

import pytest

from scenarios.files import load_plan_upload, load_scenario, load_upload
from scenarios.files.numbers import COMMA, POINT, Notation
from tests.files import SETTINGS, from_csv, refusal, unzipped, workbook, zipped

CLEAN = "id,max,initial,storage_cost\nCuve é,12500.5,1250,0.25\n007,16,0,\n"
EUROPEAN = "id;max;initial;storage_cost\nCuve é;12.500,5;1.250;0,25\n007;16;0;\n"
SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "windows-1252": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decomposed accent": CLEAN.replace(" é", "\xa0e\u0301"),
    "decimal commas": EUROPEAN,
    "declared delimiter": f"sep=;\n{EUROPEAN}",
    "thousands": CLEAN.replace("12500.5,1250", '"12,500.5","1,250"'),
    "spaces in numbers": EUROPEAN.replace("12.500", "12\u202f500").replace("1.250", "1 250"),
    "percent and money": CLEAN.replace("0.25", "25%").replace("16", "$16"),
    "headers": CLEAN.replace("id,max,initial,storage_cost", " ID ,Max (m3),INITIAL,Storage Cost"),
    "title": f"Tanks, north; as of May\n\nid\n{CLEAN}",
    "empty rows and columns": "\n,,,\n".join(f",{line},," for line in CLEAN.splitlines()),
    "remarks": CLEAN.replace("cost", "cost,Notes,# owner").replace("0.25", "0.25,leaks,Ann"),
    "kept as text": CLEAN.replace("007", '="007"').replace("16", "'16"),
    "comment and repeated header": CLEAN.replace("007", "# old\nid,max,initial,storage_cost\n007"),
    "code fence": f"```csv\n{CLEAN}```\n",
}


def from_book(tanks, settings=(), **others):
    sheets = {"settings": [*SETTINGS, *settings], "tank_farm.tanks": tanks, **others}
    return load_upload("farm.xlsx", workbook(sheets))


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(form):
    tanks = from_csv(SAVED[form]).tank_farm.tanks
    found = [(tank.id, tank.max, tank.initial, tank.storage_cost) for tank in tanks]
    assert found == [("Cuve é", 12500.5, 1250, 0.25), ("007", 16, 0, 0)]


def test_one_windows_byte_does_not_spoil_a_utf8_file():
    content = "id,max,initial\nDépôt,1,0\n".encode() + "Café,1,0\n".encode("cp1252")
    assert [tank.id for tank in from_csv(content).tank_farm.tanks] == ["Dépôt", "Café"]


@pytest.mark.parametrize(
    "tanks",
    [
        'id,max,initial\nA,"1,250",0\n',
        "id;max;initial\nA;1,250;0\n",
        "id;max;initial\nA;1.250;0\n",
        "id;max;initial\nA;1,250;0\nB;0,5;0\nC;0.5;0\n",
    ],
)
def test_an_ambiguous_number_is_named_with_its_cell(tanks):
    message = refusal(from_csv, tanks)
    assert "tank_farm.tanks.csv, cell B2: tank_farm.tanks[A].max" in message
    assert "is ambiguous: it may be 1.25 or 1250" in message


def test_another_file_settles_a_number():
    lots = "id;demand;rate_max\nC;0,5;1\n"
    farm = from_csv("id;max;initial\nA;1,250;0\n", **{"tank_farm.customers": lots}).tank_farm
    assert farm.tanks[0].max == 1.25


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("1.250", None, 1.25),
        ("0,125", None, 0.125),
        ("1,250", POINT, 1250),
        ("1,250", COMMA, 1.25),
        ("1,250,000", None, 1_250_000),
        ("12,50,000", None, 1_250_000),
        ("1'250.5", None, 1250.5),
        ("1,5E+03", None, 1500),
        ("\u22123,5 €", None, -3.5),
        ("(4)", None, -4),
        ("7%", None, 0.07),
    ],
)
def test_numbers_as_typed(text, mark, value):
    assert Notation(mark).number(text) == value


@pytest.mark.parametrize("text", ["1,2,3", "1.2.3", "10³", "1 2", "1_0", "0x10", "-", "e5"])
def test_what_is_not_one_number_is_refused(text):
    with pytest.raises(ValueError, match="must be a number"):
        Notation(POINT).number(text)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("normal(1; 0,08)", "normal(1, 0.08)"),
        ("Normal (1,5, 0,25)", "normal(1.5, 0.25)"),
        ("uniform(1,5)", "uniform(1, 5)"),
        ("exponential(2,5)", "exponential(2.5)"),
        ("lognormal(2, 1.125)", "lognormal(2, 1.125)"),
        ("empirical(1,2,3)", "empirical(1, 2, 3)"),
        ("empirical(1,5; 2)", "empirical(1.5, 2)"),
        ("0,5", "0.5"),
    ],
)
def test_random_values_with_decimal_commas(typed, meant):
    rows = f'id;target;factor;probability\nd;tank_farm.inflow;"{typed}";0,5\n'
    assert str(from_csv(EUROPEAN, disturbances=rows).disturbances[0].factor) == meant


def truck(compartments):
    rows = [["id", "capacity", "compartments"], ["K", 50_000, compartments]]
    return load_upload("a.xlsx", workbook({"fleet.trucks": rows})).fleet.trucks[0]


@pytest.mark.parametrize(
    ("typed", "sizes"),
    [
        ("5, 5, 10", (5, 5, 10)),
        ("5,5,10", (5, 5, 10)),
        ("[5; 7,5]", (5, 7.5)),
        ("5\n10", (5, 10)),
        (12, (12,)),
        (None, ()),
    ],
)
def test_a_list_of_numbers_in_a_cell(typed, sizes):
    assert truck(typed).compartments == sizes


@pytest.mark.parametrize("typed", ["100,200", "7,5, 10", "5,000; 2,500"])
def test_an_ambiguous_list_is_refused(typed):
    assert "ambiguous" in refusal(truck, typed)


@pytest.mark.parametrize(
    ("typed", "orders"),
    [
        ("K5; K6", ("K5", "K6")),
        ("K5,K6", ("K5", "K6")),
        ("Goma, north; 007;", ("Goma, north", "007")),
        ('"a; b", c', ("a; b", "c")),
        (7, ("7",)),
    ],
)
def test_a_list_of_ids_in_a_plan_that_has_only_its_decisions(typed, orders):
    rows = [["Truck", "Trip", "Orders"], ["K", 1, typed]]
    plan = load_plan_upload("monday.xlsx", workbook({"Fleet.Trips": rows}))
    assert (plan.name, plan.fleet.trips[0].orders) == ("monday", orders)


def test_a_workbook_with_text_numbers_numeric_ids_and_sheets_of_its_own():
    tanks = [["Our tanks"], [], [None, "Id", "Max", "Initial"], [None, 7, " 16,5 ", "1"]]
    flag = [["Tank farm.Fill to full", "Yes"]]
    farm = from_book(tanks, flag, Workings=[["=1/0"]]).tank_farm
    assert (farm.tanks[0].id, farm.tanks[0].max, farm.fill_to_full) == ("7", 16.5, True)


def test_a_formula_counts_as_its_saved_value():
    tanks = [["id", "max", "initial", "min"], ["A", "=8*2", 1, '=""']]
    content = workbook({"settings": SETTINGS, "tank_farm.tanks": tanks})
    message = refusal(load_upload, "farm.xlsx", content)
    assert "sheet tank_farm.tanks, cell B2: tank_farm.tanks[A].max: is a formula with no" in message
    parts = unzipped(content)
    sheet = parts["xl/worksheets/sheet2.xml"].replace(b"<v />", b"<v></v>")
    sheet = sheet.replace(b"8*2</f><v>", b"8*2</f><v>16").replace(b'r="D2"', b'r="D2" t="str"')
    saved = zipped(parts | {"xl/worksheets/sheet2.xml": sheet})
    tank = load_upload("farm.xlsx", saved).tank_farm.tanks[0]
    assert (tank.max, tank.min) == (16, 0)


def test_faults_in_cells_come_back_together():
    tanks = [
        ["id", "max", "initial"],
        ["A", datetime.date(2024, 5, 1), "#REF!"],
        ["B", "NaN", None],
        ["C", 5, 9],
    ]
    lines = refusal(from_book, tanks).splitlines()
    expected = {
        "B2": "not the date",
        "C2": "#REF!",
        "B3": "finite",
        "C3": "is required",
        "C4": "outside min to max",
    }
    assert len(lines) == len(expected)
    for line, (cell, cause) in zip(lines, expected.items(), strict=True):
        assert f"cell {cell}:" in line
        assert cause in line


@pytest.mark.parametrize(
    ("tanks", "others", "message"),
    [
        ("id,max,inital\nA,1,0", {}, "cell C1: inital: is not a known column; did you mean 'init"),
        ("id,max\nA,1\nB,1", {}, "row 1: the column initial is required"),
        ("id,max,initial,Max\nA,1,0,2", {}, "cell D1: Max: is a duplicate column"),
        ("id,initial,max\nA,0,1,250", {}, "cell D2: is in a column with no header"),
        ('id,max,initial\n"A,1,0\nB,1,0', {}, "row 2: a quotation mark is not closed"),
        ("id,max,initial\nA,2,1\nB,3,1\nTotal,5,2", {}, "row 4: is a total"),
        ("A,2,1\nid,max,initial\nT,2,1", {}, "row 1: is data above the header"),
        ("A,2,1", {}, "has no header"),
        (CLEAN, {"disturbance": "id"}, "did you mean 'disturbances'"),
        (CLEAN, {"Customers": "id"}, "did you mean 'tank_farm.customers'"),
        (CLEAN, {"tank_farm.pumps": "id"}, "tank_farm.pumps is not a table"),
        (CLEAN, {"settings": "key,value\nnmae,x"}, "cell B2: nmae: is not a known key; did you"),
        (CLEAN, {"settings": "key,value\nname,x\nName,y"}, "duplicate key; see cell B2"),
        (CLEAN, {"settings": "key,value\ntank_farm.step_h,0,5"}, "runs on into the next cell"),
    ],
)
def test_a_fault_in_the_layout_is_named(tanks, others, message):
    assert message in refusal(from_csv, tanks, **others)


def test_a_variant_as_sheets_edits_and_removes_rows():
    sheets = {
        "settings": [["key", "value"], ["base", "tank-farm"], ["tank_farm.horizon_h", None]],
        "tank_farm.tanks": [["id", "max", "remove"], ["T1", 20, None], ["T2", None, True]],
        "tank_farm.customers": [["id"]],
    }
    farm = load_upload("a.xlsx", workbook(sheets)).tank_farm
    assert [(tank.id, tank.max) for tank in farm.tanks] == [("T1", 20), ("T3", 16), ("T4", 16)]
    assert farm.customers == load_scenario("tank-farm").tank_farm.customers
