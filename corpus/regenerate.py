#!/usr/bin/env python3
"""Rewrites the HTML, PDF, DOCX and XLSX files from their Markdown sources.

Needs Chromium, LibreOffice, pdftoppm, qpdf and Pillow.
"""

import html
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from PIL import Image

CORPUS = Path(__file__).resolve().parent
CONVERTED = ["clean/cellular", "clean/mpe-mimo", "faulty/cellular", "faulty/kdb-a-table"]
SCANNED = "faulty/kdb-a-table"
STYLE = """@page { size: A4; margin: 18mm }
body, p, td, th { font-family: 'Liberation Sans', sans-serif; font-size: 10pt }
table { border-collapse: collapse }"""
ODF = {"office": "office", "table": "table", "text": "text", "style": "style", "number": "datastyle"}


def cells(table):
    """A pipe table as rows of (text, rows spanned). An empty cell is merged into the one above it."""
    rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines()]
    del rows[1]

    def span(r, c):
        return next((n for n, below in enumerate(rows[r + 1 :], 1) if below[c]), len(rows) - r)

    return [[(text, span(r, c)) for c, text in enumerate(row)] for r, row in enumerate(rows)]


def element(tag, text, attributes=""):
    content = re.sub(r"\^([\d.]+)", r"<sup>\1</sup>", html.escape(text)).replace("²", "<sup>2</sup>")
    return f"<{tag}{attributes}>{content}</{tag}>"


def web_page(blocks):
    """The few Markdown forms that the sources use, as HTML. A rule starts a new page."""
    body = []
    for before, block in zip([""] + blocks, blocks):
        if heading := re.fullmatch(r"(#+) (.*)", block):
            style = ' style="page-break-before: always"' if before == "---" else ""
            body.append(element(f"h{len(heading[1])}", heading[2], style))
        elif block.startswith("|"):
            body.append('<table border="1" cellspacing="0" cellpadding="4" width="100%">')
            for r, row in enumerate(cells(block)):
                row = [element("td" if r else "th", text, f' rowspan="{n}"' * (n > 1)) for text, n in row if text]
                body.append(f"<tr>{''.join(row)}</tr>")
            body.append("</table>")
        elif block != "---":
            body.append(element("p", block))
    head = f'<head>\n<meta charset="utf-8">\n<title>Made-up example</title>\n<style>\n{STYLE}\n</style>\n</head>'
    return "\n".join(['<!DOCTYPE html>\n<html lang="en">', head, "<body>", *body, "</body>\n</html>\n"])


def sheet_cell(text, span):
    """A number is stored as a number, with a format that shows its printed decimals."""
    if not text:
        return "<table:covered-table-cell/>"
    kind = 'office:value-type="string"'
    if re.fullmatch(r"-?\d+(\.\d+)?", text):
        kind = f'office:value-type="float" office:value="{text}" table:style-name="c{len(text.partition(".")[2])}"'
    content = f"<text:p>{html.escape(text)}</text:p>"
    return f'<table:table-cell {kind} table:number-rows-spanned="{span}">{content}</table:table-cell>'


def spreadsheet(blocks):
    """The exhibit as a flat OpenDocument sheet, with an empty row after each block."""
    rows = []
    for block in blocks:
        if block != "---":
            grid = cells(block) if block.startswith("|") else [[(block.lstrip("# "), 1)]]
            rows += ["".join(sheet_cell(*cell) for cell in row) for row in grid] + ["<table:table-cell/>"]
    names = " ".join(f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for short, name in ODF.items())
    formats = "".join(
        f'<number:number-style style:name="n{n}">'
        f'<number:number number:decimal-places="{n}" number:min-integer-digits="1"/></number:number-style>'
        f'<style:style style:name="c{n}" style:family="table-cell" style:data-style-name="n{n}"/>'
        for n in range(6)
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<office:document {names} office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
<office:automatic-styles>{formats}</office:automatic-styles>
<office:body><office:spreadsheet><table:table table:name="Exposure">
{"".join(f"<table:table-row>{row}</table:table-row>" for row in rows)}
</table:table></office:spreadsheet></office:body></office:document>"""


def run(*command):
    subprocess.run(command, check=True, capture_output=True)


def office(source, reader, extension, work):
    # A fresh profile has no user name to put into the file.
    profile = f"-env:UserInstallation={(work / 'office').as_uri()}"
    run("soffice", profile, "--headless", f"--infilter={reader}", "--convert-to", extension, "--outdir", work, source)
    return work / f"{source.stem}.{extension}"


def copy_without_metadata(pdf, target):
    run("qpdf", "--empty", "--deterministic-id", "--object-streams=generate", "--pages", pdf, "--", target)


def print_page(web, target, work):
    browser = ["chromium", "--headless", "--no-sandbox", f"--user-data-dir={work / 'browser'}"]
    run(*browser, "--no-pdf-header-footer", f"--print-to-pdf={work / 'printed.pdf'}", web.as_uri())
    copy_without_metadata(work / "printed.pdf", target)


def print_filings(work):
    """A source in a filing's hidden folder becomes the PDF of that name beside the folder."""
    for source in sorted(CORPUS.glob("filings/*/.sources/*.md")):
        web = work / "document.html"
        web.write_text(web_page(source.read_text(encoding="utf-8").strip().split("\n\n")), encoding="utf-8")
        print_page(web, source.parent.with_name(f"{source.stem}.pdf"), work)


def convert(stem, work):
    blocks = stem.with_suffix(".md").read_text(encoding="utf-8").strip().split("\n\n")
    web, sheet = stem.with_suffix(".html"), work / "sheet.fods"
    web.write_text(web_page(blocks), encoding="utf-8")
    sheet.write_text(spreadsheet(blocks), encoding="utf-8")

    print_page(web, stem.with_suffix(".chromium.pdf"), work)
    copy_without_metadata(office(web, "HTML (StarWriter)", "pdf", work), stem.with_suffix(".libreoffice.pdf"))
    shutil.copy(office(web, "HTML (StarWriter)", "docx", work), stem.with_suffix(".docx"))
    shutil.copy(office(sheet, "OpenDocument Spreadsheet Flat XML", "xlsx", work), stem.with_suffix(".xlsx"))


def scan(stem, work):
    run("pdftoppm", "-r", "200", "-gray", "-singlefile", stem.with_suffix(".chromium.pdf"), work / "scan")
    Image.open(work / "scan.pgm").save(work / "scan.pdf", resolution=200, quality=50)
    copy_without_metadata(work / "scan.pdf", stem.with_suffix(".scan.pdf"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name in CONVERTED:
            convert(CORPUS / name, Path(folder))
        scan(CORPUS / SCANNED, Path(folder))
        print_filings(Path(folder))
