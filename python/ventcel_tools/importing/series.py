"""Numbers in a package's lists, which may be the names of time series."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Reals
from ..errors import InputError
from . import understood
from .input_file import InputFile, real
from .schedule import Span

_NO_DATA = 3e30  # leaves a time out of one series of a file


@dataclass(frozen=True)
class _Series:
    file: InputFile
    method: str
    times: Reals
    values: Reals

    def over(self, span: Span) -> float:
        """The mean, or for LINEAREND the value at the end. A last STEPWISE value holds for ever."""
        slack = 1e-9 * span.end
        if span.begin < self.times[0] - slack or self.method != "STEPWISE" and span.end > self.times[-1] + slack:
            self.file.refuse(f"a series has no value between t = {span.begin:g} and {span.end:g}.")
        if self.method == "LINEAREND":
            return float(np.interp(span.end, self.times, self.values))
        inner = self.times[slice(*np.searchsorted(self.times, [span.begin + slack, span.end - slack]))]
        edges = np.concatenate([[span.begin], inner, [span.end]])
        middles = (edges[1:] + edges[:-1]) / 2
        values = (np.interp(middles, self.times, self.values) if self.method == "LINEAR" else
                  self.values[np.maximum(np.searchsorted(self.times, middles) - 1, 0)])
        return float(values @ (np.diff(edges) / (span.end - span.begin)))


def _read_series(file: InputFile) -> dict[str, _Series]:
    if complaints := understood.complaints(file, "TS"):
        raise InputError("\n".join(complaints))
    attributes = {key.removesuffix("S"): words for key, words in file.keywords("ATTRIBUTES").items()}
    names = attributes.get("NAME") or file.refuse("ATTRIBUTES has no NAMES.")
    methods, factors = attributes.get("METHOD", []), attributes.get("SFAC", ["1"])
    methods, factors = (words * len(names) if len(words) == 1 else words for words in (methods, factors))
    if not len(names) == len(methods) == len(factors):
        file.refuse("ATTRIBUTES needs a method, and perhaps a factor, for each name.")
    rows = np.array([[file.number(word) for word in row[:len(names) + 1]]
                     for row in file.rows("TIMESERIES", len(names) + 1)]).reshape(-1, len(names) + 1)
    series = {}
    for name, method, factor, values in zip(names, methods, factors, rows.T[1:]):
        given = values != _NO_DATA
        if method.upper() not in ("STEPWISE", "LINEAR", "LINEAREND"):
            raise InputError(understood.complaint(file, "method", method.upper()))
        if not given.any() or (np.diff(rows[:, 0]) <= 0).any():
            file.refuse(f"{name} needs values at times that increase.")
        series[name.upper()] = _Series(file, method.upper(), rows[given, 0], file.number(factor) * values[given])
    return series


class Values:
    def __init__(self, file: InputFile) -> None:
        self._file = file
        self._series = {name: one for source in file.files_of("TS6") for name, one in _read_series(source).items()}
        self.change_by_step = bool(self._series)

    def over(self, entry: object, span: Span) -> float:
        if (value := real(str(entry))) is not None:
            return value
        if str(entry).upper() not in self._series:
            self._file.refuse(f'"{entry}" is neither a number nor the name of a time series.')
        return self._series[str(entry).upper()].over(span)
