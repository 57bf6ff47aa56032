"""The engine beside hand-written code, as ratios within one run: `python -m benchmarks`."""
