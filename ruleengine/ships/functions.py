"""The readers and functions that clauses may name."""

from functools import partial
from operator import attrgetter

from ..rulebook.host import CountingReader, Host, HostFunction, Reader
from .mechanics import beam, qtf, rao, scatter, series
from .mechanics.speed_profile import profile_speed
from .readers.beam import read_beam
from .readers.gauge import count_gauge, read_gauge
from .readers.qtf import read_qtf
from .readers.rao import read_rao
from .readers.scatter import read_scatter
from .readers.series import read_series
from .readers.speed_profile import read_speed_profile

_READERS: dict[str, Reader] = {
    "rao": read_rao,
    "scatter": read_scatter,
    "speed_profile": read_speed_profile,
    "beam": read_beam,
    "qtf": read_qtf,
    "series": read_series,
    "gauge": CountingReader(count_gauge, read_gauge),
}
_PERIODS: dict[str, scatter.PeriodKind | None] = {
    "peak": "Tp",
    "energy": "T0m1",
    "mean": "Tm01",
    "unnamed": None,
}
_OF_A_GAUGE = {
    "months": ("Each month from the first sample to the last, as 202503", "", ("month",)),
    "month_seconds": ("The length of each month", "s", ("month",)),
    "recorded_seconds": ("The time that is recorded in each month", "s", ("month",)),
    "ranges": ("The rainflow stress ranges of each month", "MPa", ("month", "cycle")),
    "counts": ("How often each of those ranges occurs", "", ("month", "cycle")),
    "gaps": ("The number of gaps in the time", "", ()),
    "overlaps": ("The number of times that two files hold", "", ()),
}
_FUNCTIONS = {
    "rao_frequencies": HostFunction(
        rao.rao_frequencies,
        "The wave frequencies given, over the range that all speeds cover",
        "rao",
        unit="rad/s",
        along=("frequency",),
    ),
    "rao_amplitude": HostFunction(
        rao.rao_amplitude,
        "The amplitude, linear in speed, heading and wave frequency",
        "rao",
        parameters=("kn", "deg", "rad/s"),
        unit="kN*m/m",
    ),
    "rao_heading_step": HostFunction(
        rao.rao_heading_step, "The largest step between headings", "rao", unit="deg"
    ),
    "rao_has_heading": HostFunction(
        rao.rao_has_heading,
        "Whether the headings given reach to this one, at every speed",
        "rao",
        parameters=("deg",),
        boolean=True,
    ),
    "rao_is_estimate": HostFunction(
        attrgetter("is_estimate"), "Whether the command raos computed it", "rao", boolean=True
    ),
    "rao_frequency_step": HostFunction(
        rao.rao_frequency_step,
        "The step between the wave frequencies given, at one frequency",
        "rao",
        parameters=("rad/s",),
        unit="rad/s",
    ),
    "scatter_heights": HostFunction(
        attrgetter("heights"),
        "The significant wave heights",
        "scatter",
        unit="m",
        along=("wave_height",),
    ),
    "scatter_periods": HostFunction(
        scatter.zero_crossing_periods,
        "The zero-crossing periods",
        "scatter",
        unit="s",
        along=("wave_period",),
    ),
    "scatter_given_periods": HostFunction(
        attrgetter("periods"),
        "The periods as given, of whatever kind",
        "scatter",
        unit="s",
        along=("wave_period",),
    ),
    **{
        f"scatter_has_{name}_periods": HostFunction(
            partial(scatter.has_periods, kind),
            f"Whether the periods are {kind or 'of no stated kind'}",
            "scatter",
            boolean=True,
        )
        for name, kind in _PERIODS.items()
    },
    "scatter_counts": HostFunction(
        attrgetter("counts"),
        "The occurrences of each sea state, as given",
        "scatter",
        along=("wave_height", "wave_period"),
        pad="zero",
    ),
    "profile_speed": HostFunction(
        profile_speed,
        "The speed at a wave height, for a design speed",
        "speed_profile",
        parameters=("m", "kn"),
        unit="kn",
    ),
    "beam_frequency": HostFunction(
        beam.beam_frequency, "The natural frequency of the 2-node mode", "beam", unit="rad/s"
    ),
    "beam_sections": HostFunction(
        beam.beam_sections, "The number of stations in the richest table", "beam"
    ),
    "beam_is_timoshenko": HostFunction(
        beam.beam_is_timoshenko,
        "Whether shear stiffness and rotary inertia are both given",
        "beam",
        boolean=True,
    ),
    "beam_has_added_mass": HostFunction(
        beam.beam_has_added_mass, "Whether an added mass is given", "beam", boolean=True
    ),
    "beam_stations": HostFunction(
        beam.beam_stations,
        "The positions at which the mode is given",
        "beam",
        unit="m",
        along=("station",),
    ),
    "beam_mode": HostFunction(
        beam.beam_mode,
        "The deflection in the 2-node mode, the largest being 1",
        "beam",
        along=("station",),
    ),
    "qtf_step": HostFunction(
        qtf.qtf_step, "A uniform frequency step for the second-order sums", "qtf", unit="rad/s"
    ),
    "qtf_frequencies": HostFunction(
        qtf.qtf_frequencies,
        "The whole multiples of the step within the range given",
        "qtf",
        unit="rad/s",
        along=("first_frequency",),
        pad="zero",
    ),
    "qtf_other_frequencies": HostFunction(
        qtf.qtf_frequencies,
        "The same multiples, for the other wave of a pair",
        "qtf",
        unit="rad/s",
        along=("other_frequency",),
        pad="zero",
    ),
    "qtf_response_frequencies": HostFunction(
        qtf.qtf_response_frequencies,
        "Every difference and sum of two of those multiples",
        "qtf",
        unit="rad/s",
        along=("response_frequency",),
        pad="zero",
    ),
    "qtf_amplitude": HostFunction(
        qtf.qtf_amplitude,
        "The amplitude at a speed, a heading and two wave frequencies; 0 outside their range",
        "qtf",
        parameters=("kn", "deg", "rad/s", "rad/s"),
        unit="kN*m/m^2",
    ),
    "record_height": HostFunction(
        series.record_height,
        "The significant wave height of each record",
        "series",
        unit="m",
        along=("record",),
    ),
    "record_period": HostFunction(
        series.record_period,
        "The zero-crossing period of each record",
        "series",
        unit="s",
        along=("record",),
    ),
    "record_duration": HostFunction(
        series.record_duration,
        "The time from each record's first sample to its last",
        "series",
        unit="s",
        along=("record",),
    ),
    "record_share": HostFunction(
        series.record_share,
        "Each record's share, by duration, among those of its sea state",
        "series",
        along=("record",),
        pad="zero",
    ),
    "series_is_stress": HostFunction(
        attrgetter("is_stress"),
        "Whether the records hold a stress, and not a moment",
        "series",
        boolean=True,
    ),
    "stress_cycles": HostFunction(
        series.stress_cycles,
        "The rainflow stress ranges after a low-pass filter; a cutoff of 0 means none",
        "series",
        parameters=("rad/s",),
        unit="MPa",
        along=("record", "cycle"),
        pad="zero",
    ),
    "moment_cycles": HostFunction(
        series.moment_cycles,
        "The rainflow moment ranges after a low-pass filter; a cutoff of 0 means none",
        "series",
        parameters=("rad/s",),
        unit="kN*m",
        along=("record", "cycle"),
        pad="zero",
    ),
    "cycle_counts": HostFunction(
        series.cycle_counts,
        "How often each range occurs, for the same cutoff",
        "series",
        parameters=("rad/s",),
        along=("record", "cycle"),
        pad="zero",
    ),
    **{
        f"gauge_{name}": HostFunction(attrgetter(name), text, "gauge", (), unit, along, "zero")
        for name, (text, unit, along) in _OF_A_GAUGE.items()
    },
}
HOST = Host(_READERS, _FUNCTIONS)
