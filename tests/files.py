"""Small files as people make them, for the tests of the readers."""

import io
import zipfile

import openpyxl
import pytest

from scenarios.errors import InputError
from scenarios.files import load_upload

FARM = """\
tank_farm:
  horizon_h: 24
  inflow_min: 0
  inflow_max: 1
  tanks:
"""
"""YAML that lacks only its rows of tanks, which start on line 6."""
SETTINGS = [
    ["key", "value"],
    ["tank_farm.horizon_h", 24],
    ["tank_farm.inflow_min", 0],
    ["tank_farm.inflow_max", 1],
]


def refusal(action, *arguments, **options):
    """The message with which the input is refused."""
    with pytest.raises(InputError) as caught:
        action(*arguments, **options)
    return str(caught.value)


def from_yaml(text):
    return load_upload("farm.yaml", text.encode())


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: archive.read(name) for name in archive.namelist()}


def workbook(sheets):
    """Written by openpyxl alone, so `=1+1` is a formula with no saved value."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def from_csv(tanks, **others):
    """A tank farm from a zipped folder, given the content of its table of tanks."""
    settings = "".join(f"{key},{value}\n" for key, value in SETTINGS)
    files = {"settings": settings, "tank_farm.tanks": tanks, **others}
    return load_upload("farm.zip", zipped({f"{name}.csv": text for name, text in files.items()}))
