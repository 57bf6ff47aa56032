"""Random cases in random mixes of layouts and units: the clean file's numbers, or none."""

import csv
import io
import random
import re
from collections import Counter

import numpy as np
import openpyxl
import pytest

import ruleengine

CONDITIONS = "homogeneous", "normal_ballast", "heavy_ballast"
LABELS = {"ship_type": "BC-B", "member": "primary", "joint": "fillet", "space": "void"}
# How many of the rule's own unit each is, from the definitions of the inch and the kgf.
STRESS = {
    "MPa": 1,
    "N/mm2": 1,
    "ksi": 6.894757293168361,
    "kgf/cm2": 0.0980665,
    "daN/mm2": 10,
    "Pa": 1e-6,
}
UNITS = {
    "length": {"m": 1, "ft": 0.3048},
    "thickness": {"mm": 1, "in": 25.4, "cm": 10},
    **dict.fromkeys(("yield_stress", "stress_range", "mean_stress"), STRESS),
}
SYMBOLS = {
    "length": "L",
    "thickness": "t",
    "yield_stress": "ReH",
    "stress_range": "Δσ",
    "mean_stress": "Sm",
}
RANGES = {
    "length": (150, 350),
    "thickness": (12, 40),
    "yield_stress": (235, 390),
    "stress_range": (80, 300),
    "mean_stress": (-150, 200),
}
PLACES = [
    "header",
    "below",
    "above",
    "merged below",
    "merged above",
    "cell",
    "column",
    "title",
    "foot",
    "none",
]


def random_cases(chance):
    def one(number):
        case = {("id", ""): f"hs{number}", **{(name, ""): label for name, label in LABELS.items()}}
        for name, (low, high) in RANGES.items():
            members = CONDITIONS if name in ("stress_range", "mean_stress") else [""]
            case |= {(name, member): round(chance.uniform(low, high), 1) for member in members}
        return case

    return [one(number) for number in range(chance.randint(1, 5))]


def greatest(cells):
    return max(cells, key=float) if re.fullmatch(r"[-+.e\d]+", cells[0]) else ""


def laid_out(cases, chance, alone):
    """One table: its rows above the values, its rows of values, and those under them."""
    names = ["id", *chance.sample([*LABELS, *UNITS], len(LABELS) + len(UNITS))]
    place, two_rows = chance.choice(PLACES), chance.random() < 0.4
    units = {name: chance.choice(list(known)) for name, known in UNITS.items()}
    if place == "none":
        units = {name: next(iter(known)) for name, known in UNITS.items()}
    spelt = {
        name: chance.choice([unit] * 9 + [unit.upper(), unit.title()])
        for name, unit in units.items()
    }
    if place in ("title", "foot", "column"):
        spelt = units
    bracket = chance.choice(["{}", "[{}]", "({})"])
    columns = []
    for name in names:
        keys = [key for key in cases[0] if key[0] == name]
        for at, (_, member) in enumerate(keys):
            unit = spelt.get(name, "")
            head = name if two_rows or not member else f"{name}.{member}"
            head += f" [{unit}]" * bool(unit and place == "header")
            cells = [case[name, member] for case in cases]
            if unit:
                cells = [
                    repr(cell / UNITS[name][units[name]]) + f" {unit}" * (place == "cell")
                    for cell in cells
                ]
            in_row = bracket.format(unit) * bool(unit and not (at and place.startswith("merged")))
            columns.append(
                ["" if two_rows and at else head, member, SYMBOLS.get(name, ""), in_row, *cells]
            )
        if place == "column" and name in units:
            columns.append([f"{name} unit", "", "", "", *[units[name]] * len(cases)])
    heads, members, symbols, unit_row, *rows = map(list, zip(*columns, strict=True))
    above = [unit_row] * place.endswith("above") + [heads] + [members] * two_rows
    above += [symbols] * (chance.random() < 0.3) + [unit_row] * place.endswith("below")
    note = ["; ".join(f"{name.replace('_', ' ')} in {unit}" for name, unit in units.items())]
    if alone and chance.random() < 0.25:
        above, rows = [], list(map(list, zip(*above, *rows, strict=True)))
    elif len(rows) > 1 and chance.random() < 0.3:
        rows[1:1] = [["Page 2"]] * chance.randint(0, 1) + above
    elif chance.random() < 0.3:
        rows.append(["Maximum", *map(greatest, list(zip(*rows, strict=True))[1:])])
    titles = [[f"Hold {chance.randint(1, 9)}"]] * chance.randint(0, 1) + [note] * (place == "title")
    return [
        *titles,
        *above,
        *rows,
        *[note] * (place == "foot"),
        *[["Checked in May"]] * chance.randint(0, 1),
        [],
    ]


def write(rows, folder, chance):
    if chance.random() < 0.2:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append([cell or None for cell in row])
        book.save(path := folder / "cases.xlsx")
        return path
    csv.writer(text := io.StringIO(), delimiter=chance.choice(",;\t")).writerows(rows)
    content = text.getvalue()
    if chance.random() < 0.1 and rows[-2][-1:] and len(rows[-2]) > 2:
        # The file ends somewhere before the last cell of its last row.
        content = content.rstrip()[: -len(rows[-2][-1]) - chance.randint(2, 12)]
    (path := folder / "cases.csv").write_text(content, "utf-8", newline="")
    return path


def outcome(rules, seed, folder):
    chance = random.Random(seed)
    cases = random_cases(chance)
    clean = [{".".join(filter(None, key)): value for key, value in case.items()} for case in cases]
    expected = dict(rules.evaluate(clean).frame()["id", "damage"].iter_rows())
    cut = chance.randint(1, len(cases))
    tables = [part for part in (cases[:cut], cases[cut:]) if part]
    rows = [row for table in tables for row in laid_out(table, chance, len(tables) == 1)]
    try:
        frame = rules.evaluate(write(rows, folder, chance)).frame()
    except ruleengine.InputError:
        return "refused"
    computed = frame.filter(frame["verdict"] != "error")
    assert frame["id"].to_list() == list(expected), seed
    np.testing.assert_allclose(
        computed["damage"],
        [expected[case] for case in computed["id"]],
        1e-9,
        err_msg=f"seed {seed}",
    )
    return "read" if len(computed) == len(frame) else "refused"


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::ruleengine.RuleEngineWarning")
def test_a_layout_never_gives_another_number(tmp_path):
    rules = ruleengine.load("csr-bc")
    outcomes = Counter(outcome(rules, seed, tmp_path) for seed in range(80))
    assert outcomes["read"] > 2 * outcomes["refused"] > 0
