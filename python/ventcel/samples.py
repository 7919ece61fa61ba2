"""Reads the output folder of a run through a table of samples."""

import csv
import json
import os
import re
from array import array
from pathlib import Path

import numpy as np

from .errors import InputError
from .folder import Columns, reading
from .vtu import Reals


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return np.nan


def holds_samples(folder: Path) -> bool:
    """A user's own table may be called samples.csv too, so the summary decides."""
    file = folder / "summary.json"
    with reading(file):
        return file.is_file() and "samples" in json.loads(file.read_bytes())


class SampleFolder:
    """`samples[title]` is a column of samples.csv, with NaN where a row has no number."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        with reading(self.path / "summary.json"):
            summary = json.loads((self.path / "summary.json").read_bytes())
            if "samples" not in summary:
                raise InputError(f"{self.path} holds the results of one run. Open it with RunFolder.")
            self.constants = [str(name) for name in summary["constants"]]
            self.species = [str(name) for name in summary["species"]]

        file, numbers = self.path / "samples.csv", array("d")
        self.messages: list[str] = []  # for each row: its error, its fault or its warnings
        with reading(file), file.open(newline="", encoding="utf-8") as lines:
            rows = csv.reader(lines)
            names: list[str] = next(rows, [""])[:-1]
            for *values, message in rows:
                numbers.extend(map(_number, values))
                self.messages.append(message)
            self.columns = Columns(names, np.array(numbers).reshape(int(summary["samples"]), len(names)))
            # A constant may be called status too.
            first_result = len(names) - names[::-1].index("status")
            self.status = self.columns.values[:, first_result - 1].astype(int)  # as the program's exit status

    def __len__(self) -> int:
        return len(self.status)

    def __getitem__(self, title: str) -> Reals:
        """Of equal titles, as a constant `mass` gives, the result."""
        found = [values for name, values in self.columns.starting_with(title) if name == title]
        if not found:
            raise KeyError(f"{title!r} is not among: {', '.join(self.columns.names)}")
        return found[-1]

    def curves(self) -> dict[str, tuple[Reals, Reals]]:
        """For each observation and point, as "observation: well": the output times, and the values [row, time].

        Where the rows differ in their output times, their numbers from 1 stand for them.
        """
        found: dict[str, list[tuple[float, Reals]]] = {}
        for title, values in zip(self.columns.names, self.columns.values.T):
            if match := re.fullmatch(r"((?:observation|point): .*?) at (?:output )?([-+.e\d]+)", title):
                found.setdefault(match[1], []).append((float(match[2]), values))
        return {name: (np.array([time for time, _ in moments]), np.column_stack([values for _, values in moments]))
                for name, moments in found.items()}

    def observation(self, name: str) -> tuple[Reals, Reals]:
        """One of curves(). That of a later species is called "well of NAME"."""
        curves = self.curves()
        if f"observation: {name}" not in curves:
            raise InputError(f'{self.path} has no observation "{name}".')
        return curves[f"observation: {name}"]
