"""site.prm: Darcy flow and transport in three dimensions."""

import array
import math
from pathlib import Path

from .bench import REPOSITORY, Bench, Run
from .modflow import PROGRAM, RECORD_HEADER
from .report import print_table, ratio
from .timing import BenchmarkError, Job, Measurement, measure, race

AGREEMENT = 0.01
LAYER_CELLS = 96 * 96
PORE_VOLUME = 0.25 * 1000 * 1000 * 50


def compare(bench: Bench) -> None:
    """Ventcel against MODFLOW 6 on site.prm, flow and transport, each on one thread."""
    if not PROGRAM.exists():
        raise BenchmarkError("MODFLOW 6 is missing: run benchmarks/install-peers")
    folder = bench.new_folder()
    measure(Job([PROGRAM.parent / "python", "-m", "suite.modflow_site"], folder,
                {"PYTHONPATH": str(REPOSITORY / "benchmarks")}))

    job = bench.job("site", threads=1)
    own, flow, transport = race([job, *(Job([PROGRAM], folder / part) for part in ("flow", "transport"))],
                                bench.repeats)
    own_mass, their_mass = Run.read(job, own).summary["mass"]["final"], _modflow_mass(folder)
    if not math.isclose(own_mass, their_mass, rel_tol=AGREEMENT):
        raise BenchmarkError(f"no ratio for site.prm: the final masses are {own_mass} and {their_mass}")

    both = Measurement(flow.seconds + transport.seconds, max(flow.megabytes, transport.megabytes), "",
                       flow.processor_seconds + transport.processor_seconds)
    print_table(["site.prm", "Processor time", "Memory", "Final mass", "Time ratio"],
                ([name, *_cost(run), f"{mass:.6g}", ratio(run.processor_seconds, own.processor_seconds)]
                 for name, run, mass in (("Ventcel", own, own_mass), ("MODFLOW 6", both, their_mass))),
                f"MODFLOW 6 has its full dispersion tensor, and spends {flow.processor_seconds:.1f} s on the flow.")


def grow(bench: Bench) -> None:
    """Ten times the cells of a site, in ten times the subdomains, on one thread."""
    sizes = ((4, 4), (16, 10))
    runs = bench.time([bench.job("site", *_blocks(*size), threads=1) for size in sizes])
    first = runs[0].measurement
    print_table(["Subdomains", "Cells", "Iterations", "Processor time", "Memory", "Time ratio", "Memory ratio"],
                ([f"{nx} x {ny}", run.summary["cells"], run.iterations, *_cost(run.measurement),
                  ratio(run.measurement.processor_seconds, first.processor_seconds),
                  ratio(run.megabytes, first.megabytes)] for (nx, ny), run in zip(sizes, runs)),
                "The aquifer grows. Its cells, steps and gradient are those of site.prm.")


def _blocks(nx: int, ny: int) -> list[str]:
    """Settings for nx x ny blocks of 12 x 12 x 16 cells, with the plume in the middle."""
    def edges(n: int) -> str:
        return ", ".join(str(125 * i) for i in range(n + 1))

    return [f"Mesh/X = {edges(nx)}", "Mesh/X cells = 12", f"Mesh/Y = {edges(ny)}", "Mesh/Y cells = 12",
            "Decomposition/Subdomains = blocks", "Discretization/Element = mimetic", "Time/Windows = 1",
            "Mesh/Z = 0, 25", "Mesh/Z cells = 16", f"Boundary in/Head = {1.25 * nx}",
            f"Boundary in/Value = abs(y - {62.5 * ny}) < 625 / 6"]


def _cost(measurement: Measurement) -> tuple[str, str]:
    return f"{measurement.processor_seconds:.1f} s", f"{measurement.megabytes:.0f} MB"


def _modflow_mass(folder: Path) -> float:
    """Its file has a record for each layer."""
    data, record = (folder / "transport" / "transport.ucn").read_bytes(), RECORD_HEADER + 8 * LAYER_CELLS
    layers = [array.array("d", data[start + RECORD_HEADER:start + record]) for start in range(0, len(data), record)]
    return PORE_VOLUME * math.fsum(map(math.fsum, layers)) / (len(layers) * LAYER_CELLS)
