"""Reading, grouping and summing a history."""

from datetime import date, datetime, timedelta

import pytest

from tests.files import refusal, workbook
from ullage.fitting import columns_of, fit
from ullage.fitting.dates import date_readings

MONDAY = date(2024, 1, 1)


def fit_text(text, column="amount", **options):
    return fit(("history.csv", text.encode()), column, **options)


def values(found):
    return {group.name: group.values.tolist() for group in found.groups}


def dated(days, **options):
    text = "day,amount\n" + "".join(f"{MONDAY + timedelta(day)},1\n" for day in days)
    return values(fit_text(text, date="day", **options))[""]


def test_what_is_skipped_is_reported_with_its_cells():
    text = "Sales\n\nSite;Amount\n10;1,5\n2;\n2;n/a\n;4\n2;1.000\n2;nan\n10;-3\nTotal;1.002,5\n"
    found = fit_text(text, by="site")
    assert list(values(found).items()) == [("2", [1000]), ("10", [0, 1.5])]
    assert {s.reason: s.cells for s in found.skipped} == {
        "blank": ("B5",),
        "not a number": ("B6", "B9"),
        "no group": ("A7",),
        "a total of the rows above": ("B11",),
    }
    assert (found.rows, found.column, found.by) == (3, "Amount", ("Site",))
    assert "1 negative" in found.notes[0]


def test_one_column_with_decimal_commas():
    assert values(fit_text("amount\n1,5\n2\n")) == {"": [1.5, 2]}


def test_an_ambiguous_number_needs_the_option():
    text = "amount\n980\n1,250\n"
    assert "cell A3: amount: '1,250' is ambiguous" in refusal(fit_text, text)
    assert values(fit_text(text, decimal="point")) == {"": [980, 1250]}


def test_the_order_of_a_date_is_never_guessed():
    text = "day,amount\n1/2/2017,5\n1/3/2017,7\n"
    assert "cell A2: '1/2/2017' is ambiguous" in refusal(fit_text, text, date="day")
    by_month = {"date": "day", "per": "month"}
    assert values(fit_text(text, **by_month, date_order="dmy")) == {"": [5, 7]}
    assert values(fit_text(text + "1/13/2017,1\n", **by_month)) == {"": [13]}


@pytest.mark.parametrize(
    "cell",
    [
        *["2017-01-13", "2017/1/13 08:30", "2017-01-13T23:00:00+01:00", "20170113", "13.01.17"],
        *["1/13/2017 8:30 PM", "13-Jan-17", "Friday, January 13th, 2017", 42748.5],
        datetime(2017, 1, 13, 8),
    ],
)
def test_dates_as_written(cell):
    assert set(date_readings(cell).values()) == {date(2017, 1, 13)}


def test_a_day_with_no_rows_is_0_unless_asked():
    assert dated([0, 0, 3]) == [0, 0, 1, 2]
    assert dated([0, 0, 3], skip_empty=True) == [1, 2]


def test_a_day_whose_amount_is_unknown_is_not_0():
    text = "day,amount\n2024-01-01,4\n2024-01-02,\n2024-01-03,6\nsoon,9\n"
    assert values(fit_text(text, date="day")) == {"": [4, 6]}


def test_periods_that_are_covered_in_part_are_left_out():
    assert dated(range(3, 31), per="week") == [7, 7, 7]
    assert dated([day for day in range(28) if day % 7 < 5], per="week") == [5, 5, 5, 5]
    assert dated(range(100), per="month") == [29, 31, 31]
    assert dated([0, 31, 60, 91], per="month") == [1, 1, 1, 1]


def test_a_workbook_is_searched_for_the_column_and_durations_are_hours():
    repairs = [["Log"], ["pump", "Repair time"], ["A", timedelta(minutes=150)], ["B", "0:45"]]
    source = "log.xlsx", workbook({"About": [["Plant 1"]], "Repairs": repairs})
    assert columns_of(source, "repairs") == ["pump", "Repair time"]
    assert values(fit(source, "repair_time")) == {"": [0.75, 2.5]}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("site;amuont\n1;2", {}, "has no column 'amount'; did you mean 'amuont'?"),
        ("site,amount\n1,2", {"by": "fuel"}, "no column 'fuel'; the columns are site, amount"),
        ("amount,amount\n1,2", {}, "2 columns named"),
        ("site,amount\n1,2,5", {}, "row 2: has more cells than the header"),
        ("amount\nx", {}, "no row that can be used; not a number: 1 row(s), from A2"),
        ("", {}, "is empty"),
        ("amount\n1", {"per": "week"}, "needs --date"),
        ("amount\n1", {"per": "year"}, "must be one of day, week, month"),
        ("d,amount\n0201-01-01,1\n9024-01-01,1", {"date": "d"}, "more days than the limit"),
        ("amount\n" + "\n".join(map(str, range(600))), {"by": "amount"}, "the limit is 500"),
    ],
    ids=range(10),
)
def test_a_fault_is_named(text, options, message):
    assert message in refusal(fit_text, text, **options)
