"""The files of a simulation: which transport model is meant, and what it is joined to."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import flopy

from ..errors import InputError
from . import understood
from .input_file import InputFile, reading


@dataclass(frozen=True)
class Package:
    kind: str  # such as MST
    name: str
    file: InputFile

    @cached_property
    def options(self) -> dict[str, list[str]]:
        return self.file.keywords("OPTIONS")


class Model:
    """A package's file is read when it is asked for."""

    def __init__(self, folder: Path, file: str, name: str) -> None:
        self.name = name
        self.file = InputFile(folder, file)
        self._entries = [(row[0].upper().removesuffix("6"), row[1:]) for row in self.file.rows("PACKAGES", 2)]
        self.kinds = [kind for kind, _ in self._entries]
        self._packages: dict[str, list[Package]] = {}

    def all(self, kind: str) -> list[Package]:
        if kind not in self._packages:
            rows = [row for its_kind, row in self._entries if its_kind == kind]
            self._packages[kind] = [Package(kind, row[1] if row[1:] else f"{kind}-{number}",
                                            InputFile(self.file.folder, row[0])) for number, row in enumerate(rows, 1)]
        return self._packages[kind]

    def get(self, *kinds: str) -> Package | None:
        return next((package for kind in kinds for package in self.all(kind)), None)

    def need(self, *kinds: str) -> Package:
        return self.get(*kinds) or self.file.refuse(f"the model has no {' or '.join(kinds)} package.")

    @property
    def discretization(self) -> Package:
        return self.need("DIS", "DISV", "DISU")


class Simulation:
    def __init__(self, path: Path, model_name: str | None) -> None:
        if path.is_file() and path.name.lower() != "mfsim.nam":
            raise InputError(f"{path}: expected a simulation's mfsim.nam, or the folder that holds it.")
        self.file = InputFile(path.parent, path.name) if path.is_file() else InputFile(path, "mfsim.nam")
        self.folder = self.file.folder
        self.transport = self._model(self._transport_name(model_name))
        timing = self.file.keywords("TIMING").get("TDIS6") or self.file.refuse("TIMING names no TDIS6 file.")
        self.timing = InputFile(self.folder, timing[0])
        flow_names = [first for kind, first, _ in self._exchanges(self.transport) if kind == "GWF6-GWT6"]
        self.flow = self._model(flow_names[0]) if flow_names else None  # None where FMI names the flow's files
        if complaints := self._complaints():
            raise InputError("\n".join(complaints))

    def _transport_name(self, wanted: str | None) -> str:
        names = [row[2] for row in self.file.rows("MODELS", 3) if row[0].upper() == "GWT6"]
        if not names:
            self.file.refuse("the simulation has no transport model (GWT6).")
        chosen = [name for name in names if wanted is None or name.upper() == wanted.upper()]
        if len(chosen) != 1:
            self.file.refuse(f"choose one of the transport models with --model: {', '.join(names)}.")
        return chosen[0]

    def _model(self, name: str) -> Model:
        for _, file, its_name, *_ in self.file.rows("MODELS", 3):
            if its_name.upper() == name.upper():
                return Model(self.folder, file, its_name)
        self.file.refuse(f"an exchange names the model {name}, which MODELS lacks.")

    def _exchanges(self, model: Model) -> list[tuple[str, str, str]]:
        return [(row[0].upper(), row[2], row[3]) for row in self.file.rows("EXCHANGES", 4)
                if model.name.upper() in (row[2].upper(), row[3].upper())]

    def _complaints(self) -> list[str]:
        model = self.transport
        found = [text for file, kind in ((self.file, "simulation"), (self.timing, "TDIS"), (model.file, "model"))
                 for text in understood.complaints(file, kind)]
        for kind in dict.fromkeys(model.kinds):
            if kind not in understood.PACKAGES:
                found.append(understood.complaint(model.file, "package", kind))
            elif model.kinds.count(kind) > 1 and kind not in understood.REPEATABLE:
                found.append(f"{model.file.path}: the package {kind} is listed twice.")
            else:
                found += [text for package in model.all(kind) for text in understood.complaints(package.file, kind)]

        # Other transport, heat and particles may use the same flow.
        exchanges = self._exchanges(model) + (self._exchanges(self.flow) if self.flow else [])
        found += [f"{self.file.path}: the exchange {kind} cannot be carried over. Join {first} and {second} into one "
                  "model." for kind, first, second in exchanges if kind not in ("GWF6-GWT6", "GWF6-GWE6", "GWF6-PRT6")]
        for package in self.flow.all("BUY") + self.flow.all("VSC") if self.flow else []:
            if any(row[3].upper() == model.name.upper() for row in package.file.rows("PACKAGEDATA", 4)):
                found.append(f"{package.file.path}: the package {package.kind} cannot be carried over: it makes the "
                             "flow depend on the concentration.")
        return found

    @cached_property
    def _flopy(self) -> Any:
        wanted = [*(kind.lower() for kind in understood.PACKAGES if kind not in ("OC", "OBS", "SSM", "FMI")),
                  "npf", "sto"]
        with reading(self.file.path):
            return flopy.mf6.MFSimulation.load(sim_ws=self.folder, verbosity_level=0, load_only=wanted,
                                               use_pandas=False)

    def loaded(self, package: Package, model: Model | None = None) -> Any:
        """FloPy's object for a package, by default one of the transport model."""
        owner = self._flopy.get_model((model or self.transport).name.lower())
        if package.kind == "SPC":
            with reading(package.file.path):
                arrays = flopy.mf6.ModflowUtlspca(owner, filename=package.file.name, loading_package=True)
                arrays.load(strict=True)
                return arrays
        for candidate in owner.packagelist:
            if package.file.named(str(candidate.filename).strip("'\"")) == package.file.path:
                return candidate
        package.file.refuse("FloPy does not read this file.")
