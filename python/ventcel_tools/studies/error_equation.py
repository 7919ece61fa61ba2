"""The case without its data, from a random guess: the solution is zero, so each iterate is its own error."""

from ventcel import RunFolder

from ..arrays import Reals
from ..case import Case
from ..errors import InputError
from ..runner import Runner

ERROR_LABEL = "$L^2$ error of c at the end time"


def probe_interfaces(runner: Runner, case: Case) -> RunFolder:
    probe = runner.probe(case.without_single_domain())
    if not probe.interfaces:
        raise InputError(f"{case.path}: this study needs an interface, and the case has one subdomain. "
                         "Give the mesh several blocks, or set Decomposition/Subdomains.")
    return probe


def _first_item(formulas: str) -> str:
    depth = 0
    for place, character in enumerate(formulas):
        depth += (character == "(") - (character == ")")
        if character == "," and depth == 0:
            return formulas[:place]
    return formulas


def first_window(case: Case, probe: RunFolder) -> Case:
    """The iteration starts anew in each window, so it is studied on one."""
    given = probe.keys["Time/Windows"]
    windows = "1" if given.lower() == "automatic" else given
    end = f"({_first_item(probe.keys['Time/End'])}) / ({windows})"
    steps = [f"{n} / ({windows})" for n in probe.steps[0]]
    return case.without_material_steps(probe).with_steps([steps]).with_keys({"Time/End": end, "Time/Windows": 1})


def error_equation(case: Case, iterations: int) -> Case:
    """`case` has one window."""
    return case.without_single_domain().with_fields(False).with_keys({
        "Study/Error equation": "true", "Schwarz/Initial guess": "random",
        "Schwarz/Tolerance": 1e-100, "Schwarz/Maximum iterations": iterations})


def iterate_errors(run: RunFolder) -> Reals:
    """From the guess on. There are fewer than were asked for if the iteration broke off."""
    return run.table("errors.csv", "error")["error"]
