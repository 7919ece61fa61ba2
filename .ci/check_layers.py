#!/usr/bin/python3
"""Checks that each layer includes only those before it, and that the time loop's layers need no deal.II header."""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FIRST_LAYER_WITH_DEAL_II = "input"


def layers() -> list[str]:
    listed = re.findall(r"set\(VENTCEL_LAYERS ([a-z ]+)\)", (ROOT / "source/CMakeLists.txt").read_text())
    return str(listed[0]).split()


def faults(order: list[str]) -> Iterator[str]:
    for file in sorted([*ROOT.glob("include/ventcel/*/*"), *ROOT.glob("source/*/*")]):
        name, layer = file.relative_to(ROOT), file.parent.name
        if layer not in order:
            yield f"{name}: {layer} is no layer"
            continue
        allowed = order[:order.index(layer) + 1]
        for library, folder in re.findall(r'#include [<"](ventcel|deal\.II)/(\w+)/', file.read_text()):
            if (folder if library == "ventcel" else FIRST_LAYER_WITH_DEAL_II) not in allowed:
                yield f"{name}: the layer {layer} must not include {library}/{folder}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(layers())) or 0)
