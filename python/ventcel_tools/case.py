"""A case file with overrides, and the overrides that several studies need."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ventcel import RunFolder

CONDITIONS = ("two-sided robin", "one-sided ventcel", "weighted ventcel")  # the paper's
FITTED = "fitted ventcel"
ITERATIONS = ("jacobi", "gmres")


def display_name(choice: str) -> str:
    return choice.replace("robin", "Robin").replace("ventcel", "Ventcel").replace("jacobi", "Jacobi").replace(
        "gmres", "GMRES")


@dataclass(frozen=True)
class Case:
    path: Path
    settings: tuple[str, ...] = ()  # as for --set; the last one for a key wins

    def with_keys(self, keys: Mapping[str, object]) -> "Case":
        """An empty value restores the key's default."""
        return Case(self.path, self.settings + tuple(f"{key} = {value}" for key, value in keys.items()))

    def with_condition(self, condition: str) -> "Case":
        """With its optimized parameters."""
        return self.with_keys({"Schwarz/Transmission": condition, "Schwarz/Alpha": "", "Schwarz/Beta": "",
                               "Schwarz/Parameters": ""})

    def with_iteration(self, iteration: str) -> "Case":
        return self.with_keys({"Schwarz/Iteration": iteration, "Solver/Lanes": ""})

    def with_steps(self, steps: Sequence[Sequence[object]]) -> "Case":
        """`steps[period][subdomain]`"""
        return self.with_keys({"Time/Steps": "; ".join(", ".join(map(str, period)) for period in steps)})

    def with_fields(self, wanted: bool) -> "Case":
        """Writes the field at the end time, or none."""
        return self.with_keys({"Output/Fields": str(wanted).lower(), "Output/Times": ""})

    def without_material_steps(self, run: RunFolder) -> "Case":
        """Leaves Time/Steps alone in charge. `run` is a run of this case."""
        return self.with_keys({key: "" for key, value in run.keys.items()
                               if value and key.startswith("Material") and key.endswith("/Steps")})

    def without_single_domain(self) -> "Case":
        return self.with_keys({"Reference/Single domain steps": ""})

    def first_iteration(self) -> "Case":
        """The shortest run that tells how the program understands the case."""
        return self.with_fields(False).with_keys({"Schwarz/Maximum iterations": 1})
