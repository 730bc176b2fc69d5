"""A seeded generator of files as labs write them, composed from known values."""

import csv
import io
import random
import statistics
from dataclasses import dataclass, field

import openpyxl

from relcore.reading.choices import Choices

QUANTITIES = [
    ("Strength", "MPa", 500, 20, 1),
    ("UTS", "N/mm2", 900, 35, 0),
    ("Max load", "kN", 81, 2, 2),
    ("Cycles", "", 900_000, 200_000, 0),
    ("Life", "h", 1400, 300, 0),
    ("Thickness", "mm", 2.5, 0.04, 2),
    ("Zugfestigkeit", "MPa", 320, 9, 1),
    ("Breaking force", "N", 12_000, 500, 1),
]
LABELS = {
    "counter": lambda i: str(i + 1),
    "serial": lambda i: str(1001 + i),
    "prefixed": lambda i: f"S{i + 1}",
    "coded": lambda i: f"T-{i + 1:03}",
    "spaced": lambda i: f"Coupon {i + 1}",
    "panel": lambda i: f"{i // 4 + 1}-{i % 4 + 1}",
    "letters": lambda i: "ABCDEFGHIJKLMNOPQRSTUVWXYZ"[i],
}
PREAMBLES = [
    [["Tensile tests, series 4"]],
    [["Operator", "J. Doe"], ["Date", "2026-03-04"], ["Speed", 2, "mm/min"]],
    [["Test report"], ["Temperature:", 23], ["Humidity:", 50], ["Gauge length:", 80], ["Load cell:", 100]],
    [["# Machine: Z100"], ["# Speed: 5 mm/min"]],
    [["Material", "AA2024"], ["Batch", 7]],
]
FOOTNOTES = [["Tested by J. Doe"], ["End of report"], ["Notes:", "all broke within the gauge length"]]


@dataclass
class LabFile:
    """A `clean` one has nothing in it that a careful reader would doubt."""

    content: bytes = b""
    values: list[float] = field(default_factory=list)
    choices: Choices = field(default_factory=Choices)
    clean: bool = True
    features: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Number:
    value: float
    decimals: int


class _Composer:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.file = LabFile()
        self.name, self.unit, mean, deviation, self.decimals = self.rng.choice(QUANTITIES)
        count = self.rng.choice([5, 6, 8, 12, 20, 26])
        self.file.values = [round(abs(self.rng.gauss(mean, deviation)), self.decimals) for _ in range(count)]
        self.style = self.rng.choice([None, *LABELS])
        self.others = self.rng.choice([0, 0, 1, 2]) if self.style else 0
        self.column = (self.style is not None) + self.others
        self.low = round(mean - 3 * deviation, self.decimals)

    def has(self, feature, chance, clean=True):
        if self.rng.random() >= chance:
            return False
        self.file.features.append(feature)
        self.file.clean &= clean
        return True

    def row(self, label, value, others=True):
        if self.style is None:
            return [value]
        sizes = [Number(self.rng.gauss(10 * (k + 1), 0.05), 2) if others else "" for k in range(self.others)]
        return [label, *sizes, value]

    def header(self):
        names = self.row(self.rng.choice(["Specimen", "ID", "No.", "Sample", "Serial"]), self.name)
        units = self.row("", self.unit)
        names[1:-1] = ["Width", "Depth"][: self.others]
        units[1:-1] = ["mm"] * self.others
        if self.unit and self.has("row of units", 0.3):
            rows = [names, [f"[{unit}]" if unit and self.decimals else unit for unit in units]]
            if self.others and self.has("three header rows", 0.4):
                rows.insert(1, ["Parameters", *["Whole range"] * (self.others + 1)])
            return rows
        if self.unit and self.has("unit in the heading", 0.6):
            names[-1] += f" ({self.unit})"
        return [names]

    def body(self):
        values = self.file.values
        labels = [LABELS[self.style](i) if self.style else "" for i in range(len(values))]
        if self.style and self.has("odd first label", 0.12, clean=False):
            labels[0] = self.rng.choice(["A1", "Pilot", "0", "Trial", "X"])
            values[0] = round(0.75 * values[0], self.decimals)
        if self.style and self.has("odd last label", 0.12, clean=False):
            labels[-1] = self.rng.choice(["Spare", "7b", "Retest", "S3 repeat"])
        rows = [self.row(label, Number(value, self.decimals)) for label, value in zip(labels, values, strict=True)]
        lost = LABELS[self.style](len(values) % 26) if self.style else ""
        if self.has("gap", 0.15):
            rows.insert(self.rng.randrange(len(rows) + 1), self.row(lost, self.rng.choice(["n/a", "-", "*"])))
        if self.has("lost specimen", 0.08, clean=False):
            word = self.rng.choice(["#DIV/0!", "void", Number(-999, 0), "broke in grip"])
            rows.insert(self.rng.randrange(1, len(rows) + 1), self.row(lost, word))
        if self.style and self.has("template rows", 0.05, clean=False):
            rows += [
                self.row(LABELS[self.style]((len(values) + i) % 26), Number(0, self.decimals), False) for i in range(3)
            ]
        if self.has("empty line in the data", 0.06):
            rows.insert(3, [])
        return rows

    def figures(self):
        values = self.file.values
        known = {
            "Mean": statistics.fmean(values),
            "Std dev": statistics.stdev(values),
            "Min": min(values),
            "Max": max(values),
        }
        return [(name, Number(value, self.decimals + 1)) for name, value in known.items()]

    def footer(self):
        rows = []
        if self.has("summary", 0.35):
            figures = self.figures()[: self.rng.choice([2, 4])]
            if self.has("summary in unknown words", 0.15):
                figures = [(name, value) for name, (_, value) in zip(["Keskiarvo", "Hajonta"], figures, strict=False)]
            rows += [self.row(name, value, False) for name, value in figures]
            self.file.clean &= self.style is not None
        if self.style and self.has("requirement", 0.15):
            rows.append(
                self.row(
                    self.rng.choice(["Requirement", "Characteristic value", "Spec min"]),
                    Number(self.low, self.decimals),
                    False,
                )
            )
        if self.style and self.has("unknown footer", 0.05, clean=False):
            rows += [[], self.row("Vaatimus", Number(self.low, self.decimals), False)]
        if rows and self.has("empty line before the footer", 0.5):
            rows.insert(0, [])
        if self.has("footnote", 0.15):
            rows += [[], self.rng.choice(FOOTNOTES)]
        return rows

    def second_table(self):
        if self.has("second table", 0.12):
            self.file.choices = Choices(column=self.name)
            rows = [[f"S{i}", Number(self.rng.gauss(70_000, 900), 0)] for i in range(1, 9)]
            return [[], ["Results 2"], ["Specimen", "Modulus"], *rows]
        if self.has("raw curves", 0.1):
            rows = [[Number(i / 10, 1), Number(i / 50, 2), Number(37.3 * i, 1)] for i in range(60)]
            return [[], ["Time", "Extension", "Load"], ["(s)", "(mm)", "(N)"], *rows]
        return []

    def with_side_notes(self, table):
        notes = [["Summary", ""], *map(list, self.figures())]
        if self.has("statistics on the right", 0.1):
            return [[*row, "", *note] if row else row for row, note in zip(table, notes, strict=False)] + table[5:]
        if self.has("statistics on the left", 0.06):
            notes += [["", ""]] * len(table)
            return [[*note, "", *row] if row else row for row, note in zip(table, notes, strict=False)]
        return table

    def rows(self, aligned):
        if self.others or self.has("column named", 0.3):
            self.file.choices = Choices(column=self.name)
        table = [*self.header(), *self.body(), *self.footer()]
        rows = (table if aligned else self.with_side_notes(table)) + self.second_table()
        if self.has("preamble", 0.4):
            rows = [*self.rng.choice(PREAMBLES), *([[]] if self.rng.random() < 0.7 else []), *rows]
        return rows

    def text(self, cell, mark):
        return f"{cell.value:.{cell.decimals}f}".replace(".", mark) if isinstance(cell, Number) else str(cell)

    def delimited(self, rows):
        separator, mark = self.rng.choice([",.", ",.", ";,", ";.", "\t.", "\t,", ",,"])
        self.file.features.append(repr(separator + mark))
        width = max(map(len, rows)) if self.has("padded", 0.4) else 0
        text = io.StringIO()
        writer = csv.writer(text, delimiter=separator, lineterminator=self.rng.choice(["\n", "\r\n"]))
        writer.writerows([self.text(cell, mark) for cell in row] + [""] * (width - len(row)) for row in rows)
        return text.getvalue().encode(self.rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))

    def aligned(self, rows):
        justify = self.rng.choice([str.ljust, str.rjust])
        return "\n".join("".join(justify(self.text(cell, "."), 24) for cell in row).rstrip() for row in rows).encode()

    def workbook(self, rows):
        book = openpyxl.Workbook()
        offset = [None] * self.rng.choice([0, 0, 1])
        for row in rows:
            cells = [round(cell.value, cell.decimals) if isinstance(cell, Number) else cell or None for cell in row]
            book.active.append(offset + cells)
        if self.has("hidden sheet", 0.2):
            hidden = book.create_sheet("Lists")
            hidden.sheet_state = "hidden"
            for value in (10.5, 11.5, 12.25):
                hidden.append([value])
        book.save(saved := io.BytesIO())
        return saved.getvalue()


def lab_file(seed):
    composer = _Composer(seed)
    form = composer.rng.choice(["delimited"] * 4 + ["aligned", "workbook"])
    composer.file.features += [form, str(composer.style)]
    composer.file.content = getattr(composer, form)(composer.rows(aligned=form == "aligned"))
    return composer.file
