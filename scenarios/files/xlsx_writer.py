"""A workbook written wholly in memory.

openpyxl drafts each sheet in the temporary folder, and on a full disk leaves tracebacks behind.
"""

import io
import zipfile
from typing import Any

from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter


def start_rows(sheet: Any) -> None:
    """Call this on a write-only sheet after setting its widths, and before appending to it."""
    sheet._writer = WorksheetWriter(sheet, io.BytesIO())
    sheet._writer.write_top()


def finished(book: Any) -> bytes:
    file = io.BytesIO()
    _Writer(book, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED)).save()
    return file.getvalue()


class _Writer(ExcelWriter):
    def write_worksheet(self, sheet: Any) -> None:
        sheet._drawing = SpreadsheetDrawing()
        sheet.close()
        sheet._rels = sheet._writer._rels
        self._archive.writestr(sheet.path[1:], sheet._writer.read())
        self.manifest.append(sheet)
