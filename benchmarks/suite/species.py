"""What a decay chain costs."""

from .bench import Bench
from .report import COST, cost, print_table, ratio

LENGTH = 4
CASES = ("drift", "channel")


def _chain(length: int) -> list[str]:
    """Each species decays at a rate of its own, so that none can share another's factors."""
    settings = ["Constants = k = 1", "Material/Decay rate = k"]
    for n in range(length):
        settings.append(f"Species S{n}/Constants = k = {1 / (n + 1)}")
        if n > 0:
            settings.append(f"Species S{n}/Parent = S{n - 1}")
    return settings


def compare(bench: Bench) -> None:
    """A chain against its first species alone, on one thread; and its memory with ten times the steps."""
    rows = []
    for case in CASES:
        runs = bench.time([bench.job(case, *_chain(length), threads=1) for length in (1, LENGTH)])
        rows += [[f"{case}.prm", length, run.iterations, *cost(run.measurement),
                  ratio(run.seconds / length, runs[0].seconds)] for length, run in zip((1, LENGTH), runs)]
    print_table(["Case", "Species", "Iterations", *COST, "Time for each, over one alone"], rows,
                "drift.prm has one domain, and channel.prm local steps.")

    small = ("Mesh/X cells = 100", "Mesh/Y cells = 100", *_chain(LENGTH))
    counts = (200, 2000)
    runs = bench.time([bench.job("drift", *small, f"Time/Steps = {steps}", threads=1) for steps in counts])
    print_table(["Steps", *COST, "Memory ratio"],
                ([steps, *cost(run.measurement), ratio(run.megabytes, runs[0].megabytes)]
                 for steps, run in zip(counts, runs)),
                f"{LENGTH} species on 100 x 100 cells of drift.prm.")
