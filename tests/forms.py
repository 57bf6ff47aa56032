"""A small form with one field of each kind, and short ways to read cases against it."""

import math

from ruleengine.cases.reading import Files, ReadOptions, read_cases
from ruleengine.language.units import parse_unit
from ruleengine.rulebook.form import Axis, Bounds, Field, Form

MM, MPA = parse_unit("mm"), parse_unit("MPa")
CONDITION = Axis("condition", ("full_load", "heavy_ballast"))
ANGLE = Axis("angle", ("-30", "22.5", "30"))
DRAFT = Axis("draft")
FIELDS = (
    Field("scf", computed=True, description="Stress concentration factor"),
    Field("thickness", unit=MM, bounds=Bounds(0, above_low=True), description="Net thickness"),
    Field("yield_stress", unit=MPA, aliases=("ReH",), default="235"),
    Field("major_radius", unit=MM, aliases=("R",)),
    Field("minor_radius", unit=MM, aliases=("r",)),
    Field("speed", unit=parse_unit("m/s"), unit_required=True),
    Field("ship_type", "label", labels=("BC-A", "BC-B", "none")),
    Field("ground", "boolean", default="no"),
    Field("stress_range", unit=MPA, axes=(CONDITION,)),
    Field("stress", unit=MPA, axes=(CONDITION, ANGLE)),
    Field("share", axes=(DRAFT,)),
    Field("curve", "data", reader="parts", axes=(DRAFT,)),
    Field("series", "data", reader="parts"),
)
EXAMPLE = {
    "ship_type": "BC-A",
    "thickness": "22.5",
    "speed": "12",
    "stress_range.full_load": "-80",
    "share.laden": "1",
    "series": "[[0, 1.5], [1, -2]]",
}
FORM = Form("test@1", {field.name: field for field in FIELDS}, frozenset({"damage"}), EXAMPLE)
READERS = {"parts": list}


def read(content, name="cases.csv", settings=None, **options):
    files = Files({name: content.encode() if isinstance(content, str) else content})
    return read_cases(
        name,
        FORM,
        options=ReadOptions(**options),
        settings=settings or {},
        readers=READERS,
        files=files,
    )


def values(cases, name, *members):
    given = cases.given[name, members]
    if given.field.choices:
        return [given.field.choices[code] if code >= 0 else None for code in given.values]
    return [None if isinstance(v, float) and math.isnan(v) else v for v in given.values.tolist()]


def problems(cases):
    return [(p.column, p.kind, p.cases.tolist(), p.rows.tolist()) for p in cases.problems]
