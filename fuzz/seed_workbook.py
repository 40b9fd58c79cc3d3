"""Writes a small .xlsx file, uncompressed so that a fuzzer can see its XML."""

import sys
import zipfile

TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def link(kind: str, target: str) -> str:
    relationship = f'<Relationship Id="r" Type="{TYPES}/{kind}" Target="{target}"/>'
    return f"<Relationships>{relationship}</Relationships>"


STATE = '<c t="inlineStr"><is><t>→1</t></is></c>'
ROWS = f"<row><c/><c><v>0</v></c></row><row>{STATE}<c><v>1</v></c></row>"
SHEETS = '<sheets><sheet name="s" r:id="r"/></sheets>'
PARTS = {
    "_rels/.rels": link("officeDocument", "xl/workbook.xml"),
    "xl/_rels/workbook.xml.rels": link("worksheet", "worksheets/s.xml"),
    "xl/workbook.xml": f'<workbook xmlns:r="{TYPES}">{SHEETS}</workbook>',
    "xl/worksheets/s.xml": f"<worksheet><sheetData>{ROWS}</sheetData></worksheet>",
}

with zipfile.ZipFile(sys.argv[1], "w") as archive:
    for path, xml in PARTS.items():
        archive.writestr(path, xml)
