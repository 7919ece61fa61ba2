#!/usr/bin/python3
"""Runs the examples, or those named, remakes their pictures and prints the figures that their pages quote."""
from __future__ import annotations

import sys
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "tests" / "examples"))

import comparisons as exact  # noqa: E402
from drawings import PICTURES  # noqa: E402
from program import EXAMPLES, Run, run  # noqa: E402

# Further runs that the pages quote.
EULER, SINGLE = "Time/Scheme = backward euler", "Decomposition/Subdomains = single"
VARIANTS: dict[str, list[tuple[str, ...]]] = {
    "fast-channel": [(SINGLE,), (SINGLE, "Material channel/Steps ="), (EULER,)],
    "repository": [(EULER,)],
    "injection": [("Material near/Steps = 64",), (EULER,)],
    "spill-3d": [(EULER,)],
    "far-field": [("Material sandstone/Conductivity = 1000", "Material limestone/Conductivity = 3000")]}


def measure(name: str, *settings: str) -> Run:
    if name not in exact.SAMPLES:
        return run(EXAMPLES / f"{name}.prm", *settings)
    comparison = exact.compare(name, *settings)
    summary = comparison.run.summary
    print(name, *settings, sep=", ")
    print(f"  difference {comparison.error():.3%}, least c {summary['minimum']:.2g}, errors {summary['errors']},",
          f"interface defect {summary['mass']['interface_defect']:.3g}")
    if name == "far-field":
        print("  peak release rates over the exact ones", exact.peak_release_ratios(comparison.run).round(3))
    return comparison.run


def main() -> None:
    for name in sys.argv[1:] or PICTURES:
        figure = Figure(figsize=(10, 3.6), layout="constrained")
        PICTURES[name](measure(name), *figure.subplots(1, 2))
        file = HERE / f"{name}.png"
        figure.savefig(file, dpi=90)
        Image.open(file).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(file, optimize=True)
        for settings in VARIANTS.get(name, []):
            measure(name, *settings)


if __name__ == "__main__":
    main()
