"""A low-pass filter that shifts nothing in time."""

import numpy as np

from .arrays import Floats

# The gain is 1 / (1 + (frequency / cutoff)^32): 0.999 at 0.8 of the cutoff, 0.001 at 1.25.
_STEEPNESS = 32


def low_pass(samples: Floats, step: float, cutoff: float) -> Floats:
    """Filters evenly spaced samples. The step is in s and the cutoff in rad/s.

    Less the line through its ends, the record is a sine series. That continues it with no jump in
    value or slope, so neither end rings and no mean or drift turns into cycles.
    """
    from scipy.fft import dst, idst

    filtered = np.linspace(samples[0], samples[-1], len(samples))
    if len(samples) > 2:
        frequencies = np.arange(1, len(samples) - 1) * np.pi / (step * (len(samples) - 1))
        gain = 1 / (1 + (frequencies / np.maximum(cutoff, frequencies / 1e3)) ** _STEEPNESS)
        filtered[1:-1] += idst(gain * dst((samples - filtered)[1:-1], type=1), type=1)
    return filtered
