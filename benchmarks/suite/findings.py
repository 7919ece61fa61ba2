"""The contenders, and what `benchmarks/search` has found for them."""

import json
import re
from dataclasses import astuple, dataclass, field
from pathlib import Path

from .freefem import FreeFem
from .modflow import Modflow
from .problems import Problem, Reference
from .resolution import Resolution
from .ventcel import Ventcel

FILE = Path(__file__).with_name("findings.json")
ERRORS = (1e-2, 1e-3)  # the search finds a resolution for each

CONTENDERS = (*(Ventcel(degree, order) for degree in (1, 2, 3) for order in (2, 4)), FreeFem(1, 2),
              *(FreeFem(degree, order) for degree in (2, 3, 4) for order in (2, 4)), Modflow())


@dataclass
class Findings:
    """For one problem: the converged values, and each contender's resolutions from coarse to fine."""

    reference: Reference
    resolutions: dict[str, list[Resolution]] = field(default_factory=dict)

    @classmethod
    def load(cls, problem: Problem) -> "Findings":
        entry = json.loads(FILE.read_text())[problem.name]
        return cls(problem.reference(tuple(entry["reference"])),
                   {name: [Resolution(x, y, tuple(steps)) for x, y, steps in found]
                    for name, found in entry["resolutions"].items()})

    def save(self, problem: Problem) -> None:
        entries = json.loads(FILE.read_text())
        entries[problem.name] = {
            "reference": [float(f"{value:.7g}") for value in self.reference.values],
            "resolutions": {name: list(map(astuple, found)) for name, found in sorted(self.resolutions.items())}}
        text = json.dumps(entries, indent=2)
        FILE.write_text(re.sub(r'\[[^"{}]*\]', lambda array: json.dumps(json.loads(array[0])), text) + "\n")
