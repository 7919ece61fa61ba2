"""Reads the output folder of a run."""

import csv
import json
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .vtu import Reals, read_grid


@contextmanager
def reading(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from error
    except (ValueError, KeyError, TypeError, csv.Error, zlib.error, ElementTree.ParseError) as error:
        raise InputError(f"{path} is damaged, or ventcel did not write it.") from error


@dataclass(frozen=True)
class Columns:
    """A table of numbers. Names may repeat."""

    names: list[str]
    values: Reals  # [row, column]

    def __getitem__(self, name: str) -> Reals:
        return self.values[:, self.names.index(name)]

    def starting_with(self, prefix: str) -> list[tuple[str, Reals]]:
        return [(name, column) for name, column in zip(self.names, self.values.T) if name.startswith(prefix)]


class Peak(NamedTuple):
    value: float
    time: float


class RunFolder:
    """Its tables are those of one species, by default the first."""

    def __init__(self, path: str | os.PathLike[str], species: str | None = None) -> None:
        self.path = path = Path(path)
        file = path / "summary.json"
        if not file.is_file():
            raise InputError(f"{path}: expected the output folder of a finished run, which holds summary.json.")
        with reading(file):
            summary = json.loads(file.read_bytes())
            if "samples" in summary:
                raise InputError(f"{path} holds the results of samples. Open it with SampleFolder.")
            self.summary: dict[str, Any] = dict(summary)
            self.converged = bool(summary["converged"])
            self.iterations = int(summary["iterations"])
            self.cells = int(summary["cells"])
            self.steps = [[int(n) for n in period] for period in summary["steps"]]  # [period][subdomain]
            self.interfaces: list[dict[str, Any]] = list(summary["interfaces"])  # in the first period
            self.errors = {name: float("nan" if e is None else e) for name, e in dict(summary["errors"]).items()}
            self.species = [str(name) for name in summary.get("species", {})]
        self.shown = 0 if species is None else self._number_of(species)

    def _number_of(self, species: str) -> int:
        names = [name.lower() for name in self.species]
        if species.lower() not in names:
            raise InputError(f'{self.path} has no species "{species}". It has: {", ".join(self.species) or "none"}.')
        return names.index(species.lower())

    def of(self, species: str) -> "RunFolder":
        """The same run, with the results of another species."""
        other = RunFolder(self.path, species)
        vars(other)["_owner"] = self  # whose end may remove the files
        return other

    @property
    def peaks(self) -> dict[str, Peak]:
        """By name, as "Observation well" or "Boundary river"."""
        own = self.summary["species"][self.species[self.shown]] if self.species else self.summary
        return {name: Peak(peak["value"], peak["time"]) for name, peak in own.get("peaks", {}).items()}

    @property
    def budget(self) -> Columns:
        return self.table("budget.csv")

    @property
    def points(self) -> Columns:
        return self.table("points.csv")

    def observation(self, name: str) -> tuple[Reals, Reals]:
        """The time of each step, and c then."""
        if name not in self.summary["observations"]:
            raise InputError(f'{self.path} has no observation "{name}".')
        points = self.points
        return points["time"], points[f"observation: {name}"]

    def fields(self, name: str = "c") -> tuple[Reals, NDArray[Any]]:
        """The output times, and an array of the cells, [time, cell]."""
        files, arrays = self.field_files(), []
        if not files:
            raise InputError(f"{self.path} holds no field. Run the case with Output/Fields = true.")
        for file in files.values():
            with reading(file):
                data = read_grid(file).data
            # The species' arrays are the last in the file.
            own = list(data)[self.shown - len(self.species)] if name == "c" and self.shown > 0 else name
            if own not in data:
                raise InputError(f'{file} has no array "{name}". It has: {", ".join(data)}.')
            arrays.append(data[own])
        return np.array(list(files)), np.array(arrays)

    def titled(self, text: str) -> str:
        """The title of a figure."""
        if len(self.species) > 1:
            text = f"{self.species[self.shown]}: {text}"
        return text if self.converged else f"{text} (not converged)"

    @cached_property
    def keys(self) -> dict[str, str]:
        """The text of each `Section/Key` in case.prm. It is empty where the key is unset or inherited."""
        file = self.path / "case.prm"
        keys, prefix = {}, ""
        with reading(file):
            for whole_line in file.read_text(encoding="utf-8").split("\n"):
                line = re.split(r"(?<!\\)#", whole_line)[0].replace("\\#", "#")
                word, _, rest = line.strip().partition(" ")
                if word == "set":
                    key, _, value = rest.partition("=")
                    keys[prefix + key.strip()] = value.strip()
                elif word:
                    prefix = rest + "/" if word == "subsection" else ""
        return keys

    def table(self, name: str, *required: str) -> Columns:
        file = self.path / name
        if self.shown > 0 and name in ("budget.csv", "points.csv"):
            stem = f"{file.stem}-{self.shown + 1}"
            file = next(self.path.glob(f"{stem}-*.csv"), file.with_stem(stem))
        with reading(file), file.open(newline="", encoding="utf-8") as lines:
            names, *rows = csv.reader(lines)
            if not set(required) <= set(names):
                raise KeyError(required)
            return Columns(names, np.array(rows, dtype=float).reshape(len(rows), len(names)))

    def field_files(self, series: str = "solution") -> dict[float, Path]:
        """The file for each output time; none if the run wrote no such fields."""
        file = self.path / f"{series}.pvd"
        if not file.exists():
            return {}
        with reading(file):
            entries = [entry.attrib for entry in ElementTree.parse(file).iter("DataSet")]
            return {float(entry["timestep"]): self.path / entry["file"] for entry in entries}
