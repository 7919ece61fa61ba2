"""The plot of error against time."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from .contender import Result

COLOURS = {"Ventcel": "tab:blue", "FreeFEM": "tab:orange", "MODFLOW 6": "tab:green"}
STYLES = ("o-", "s--", "^-.", "v:")  # for the methods of one program


def plot(curves: Mapping[str, Sequence[Result]], path: Path) -> None:
    """A panel for each case, with a line for each contender."""
    figure = Figure(figsize=(11, 4.2), dpi=100, layout="constrained")
    panels = figure.subplots(1, len(curves), sharex=True, sharey=True, squeeze=False)[0]
    names = list(dict.fromkeys(result.contender.name for results in curves.values() for result in results))
    names.sort(key=lambda name: list(COLOURS).index(name.partition(",")[0]))
    lines = {}
    for axes, (case, results) in zip(panels, curves.items()):
        for name in names:
            program = name.partition(",")[0]
            style = STYLES[[other for other in names if other.startswith(program)].index(name)]
            own = [result for result in results if result.contender.name == name]
            lines[name], = axes.loglog([result.seconds for result in own], [100 * result.error for result in own],
                                       style, color=COLOURS[program], markersize=4, linewidth=1)
        axes.set(title=f"{case}.prm", xlabel="Time of the whole process [s]")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("Error at the points [%]")
    panels[-1].legend(lines.values(), lines.keys(), loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    figure.savefig(path)
