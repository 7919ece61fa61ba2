"""Runs Ventcel on a case or on a table of samples, and gives the results as NumPy arrays.

    run = ventcel.run("site.prm", constants={"k": 2e-4})
    time, c = run.observation("well")

    samples = ventcel.run_samples("site.prm", {"k": [1e-4, 2e-4, 4e-4]})
    samples["peak: Observation well"]

The names in `__all__` are stable.
"""

from .errors import InputError, RunError
from .folder import Columns, Peak, RunFolder
from .running import run, run_samples
from .samples import SampleFolder

__all__ = ["Columns", "InputError", "Peak", "RunError", "RunFolder", "SampleFolder", "run", "run_samples"]
