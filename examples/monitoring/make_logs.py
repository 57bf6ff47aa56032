"""Writes the synthetic logs beside this script: ten minutes each, of two gauges at 2 Hz."""

from pathlib import Path

import numpy as np

# When each log begins, and how rough the sea is. The first two follow on across midnight.
LOGS = {
    "2025-01-31T23:50": 1.0,
    "2025-02-01T00:00": 1.0,
    "2025-02-15T12:00": 1.1,
    "2025-03-15T12:00": 0.9,
    "2025-05-15T12:00": 0.6,
    "2025-06-15T12:00": 0.5,
}
random = np.random.default_rng(1)
frequencies = random.normal(0.7, 0.15, 60)
phases = random.uniform(0, 2 * np.pi, (2, 60))
folder = Path(__file__).parent / "logs"
folder.mkdir(exist_ok=True)
for start, sea in LOGS.items():
    stamps = np.datetime64(start, "ms") + 500 * np.arange(1200)
    seconds = stamps.astype(float) / 1000
    deck, brace = (
        size * sea * np.cos(np.outer(seconds, frequencies) + own).sum(1)
        for size, own in zip((6, 4), phases, strict=True)
    )
    lines = ["time,deck [microstrain],brace [microstrain]"]
    for stamp, one, other in zip(stamps, deck, brace, strict=True):
        lines.append(f"{str(stamp)[:-2].replace('T', ' ')},{150 + one:.0f},{other:.0f}")
    name = start.replace(":", "").replace("T", "-")
    (folder / f"{name}.csv").write_text("\n".join(lines) + "\n", newline="\n")
