"""Correct MPE reports of any size, to measure how time and memory grow."""

import math

INTRODUCTION = [
    "RF exposure evaluation",
    "Power density is held against the general population limit of 47 CFR 1.1310 at a distance of 20 cm.",
]
HEADER = ["Mode", "Frequency (MHz)", "Power (dBm)", "Power (mW)", "Gain (dBi)", "S (mW/cm2)", "Limit (mW/cm2)"]
ROWS_PER_PAGE = 40
LEFT, TOP, CELL_WIDTH, CELL_HEIGHT = 40, 740, 75, 16


def row(number):
    dbm, dbi = 10 + number % 97 / 10, 2
    density = 10 ** ((dbm + dbi) / 10) / (4 * math.pi * 20**2)
    frequency = 2412 + number % 11 * 5
    milliwatts = 10 ** (dbm / 10)
    return [f"Mode {number}", str(frequency), f"{dbm:.2f}", f"{milliwatts:.2f}", str(dbi), f"{density:.5f}", "1.0"]


def markdown(rows):
    table = [HEADER, ["---"] * len(HEADER), *map(row, range(rows))]
    return "\n\n".join([*INTRODUCTION, "".join(f"| {' | '.join(cells)} |\n" for cells in table)]).encode()


def pdf(rows, sections=1):
    """Each section starts on a page of its own, and its ruled table runs over as many as it needs."""
    pages = []
    for section in range(sections):
        numbers = range(section * rows, (section + 1) * rows)
        for first in range(0, rows, ROWS_PER_PAGE):
            table = [HEADER, *map(row, numbers[first : first + ROWS_PER_PAGE])]
            pages.append(page(INTRODUCTION if first == 0 else [], table))
    return assemble(pages)


def page(lines, table):
    def text(x, y, words):
        return f"BT /F 8 Tf {x} {y} Td <{words.encode().hex()}> Tj ET"

    drawing = [text(LEFT, TOP + 50 - 20 * n, line) for n, line in enumerate(lines)]
    for r, cells in enumerate(table):
        for c, cell in enumerate(cells):
            x, y = LEFT + c * CELL_WIDTH, TOP - r * CELL_HEIGHT
            drawing += [f"{x} {y} {CELL_WIDTH} {CELL_HEIGHT} re S", text(x + 4, y + 5, cell)]
    return "\n".join(drawing)


def assemble(pages):
    kids = " ".join(f"{4 + 2 * n} 0 R" for n in range(len(pages)))
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} /MediaBox [0 0 595 842] >>",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
    ]
    for drawing in pages:
        objects += [
            f"<< /Type /Page /Parent 2 0 R /Resources << /Font << /F 3 0 R >> >> /Contents {len(objects) + 2} 0 R >>",
            f"<< /Length {len(drawing)} >>\nstream\n{drawing}\nendstream",
        ]
    body, index = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        index += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    size = len(objects) + 1
    trailer = f"trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{len(body)}\n%%EOF\n"
    return f"{body}xref\n0 {size}\n{index}{trailer}".encode()
