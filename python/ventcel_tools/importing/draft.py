"""The case as it is being written: its keys, and the constants and arrays that they name."""

import os
import re
import tempfile
import textwrap
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

from ..arrays import Mask, Reals
from ..errors import InputError

CASE_FILE = "transport.prm"
MOST_SECTIONS = 10_000  # the program's limit


def number(value: float) -> str:
    return f"{value:.15g}"


def listed(values: Iterable[float]) -> str:
    return ", ".join(map(number, values))


def _escaped(text: str) -> str:
    if not text.isprintable() or text.endswith("\\"):
        raise InputError(f"The name {text!r} cannot stand in a case file. Rename it.")
    return text.replace("#", r"\#")


def require_new_folder(folder: Path) -> None:
    if os.path.lexists(folder):
        raise InputError(f"{folder} exists, and the import replaces nothing. Remove it, or name a new folder with "
                         "--output.")


class Draft:
    def __init__(self, title: str, shape: tuple[int, ...], active: Mask) -> None:
        """Values for the cells are flat, in MODFLOW's order."""
        self.title, self.shape, self.active = title, shape, active
        self.notes: list[str] = []  # where the case is not quite the model
        self._sections: dict[str, dict[str, str | Path]] = {}
        self._uses: Counter[str] = Counter()  # of each section's title
        self._constants: dict[str, float] = {}
        self._arrays: dict[str, Reals] = {}

    def set(self, section: str, key: str, value: str | Path) -> None:
        self._sections.setdefault(section, {})[key] = value

    def has(self, section: str, key: str) -> bool:
        return key in self._sections.get(section, {})

    def free_section(self, kind: str, name: str) -> str:
        """Names are the same in any letter case."""
        title = f"{kind} {name}"
        self._uses[title.casefold()] += 1
        count = self._uses[title.casefold()]
        return title if count == 1 else self.free_section(kind, f"{name} ({count})")

    def array(self, name: str, values: Reals) -> str:
        self._arrays[name] = values
        return name

    def variable(self, name: str, values: Reals) -> str:
        """Makes `name` stand for these values in formulas: as a constant if they are all the same."""
        if np.ptp(values[self.active]) > 0:
            return self.array(name, values)
        self._constants[name] = values[self.active][0]
        return name

    def _text(self, folder: Path) -> str:
        sections = self._sections | {f"Data {name}": {"File": f"{name}.npy"} for name in self._arrays}
        if len(sections) > MOST_SECTIONS:
            raise InputError(f"The case would have more than the limit of {MOST_SECTIONS} sections for its sources, "
                             "fixed cells, observations and arrays.")
        lines = [line for text in (self.title, *self.notes)
                 for line in textwrap.wrap(text, 118, initial_indent="# ", subsequent_indent="#   ")]
        constants = ", ".join(f"{name} = {number(value)}" for name, value in self._constants.items())
        lines += ["", *_key_lines({"Dimension": "3"} | ({"Constants": constants} if constants else {}), "", folder)]
        for title, keys in sections.items():
            lines += ["", f"subsection {_escaped(title)}", *_key_lines(keys, "  ", folder), "end"]
        return "\n".join(lines) + "\n"

    def write(self, folder: Path) -> Path:
        """The folder appears whole or not at all. Returns the case file."""
        text = self._text(folder.resolve())
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".ventcel-import-", dir=folder.parent) as scratch:
            (unfinished := Path(scratch) / "case").mkdir()
            (unfinished / CASE_FILE).write_text(text, encoding="utf-8")
            for name, values in self._arrays.items():
                np.save(unfinished / f"{name}.npy", values.reshape(self.shape))
            require_new_folder(folder)
            unfinished.rename(folder)
        return folder / CASE_FILE


def _key_lines(keys: Mapping[str, str | Path], indent: str, folder: Path) -> list[str]:
    lines = []
    for key, value in keys.items():
        start = f"{indent}set {key.ljust(max(map(len, keys)))} = "
        if isinstance(value, Path):
            parts = [_escaped(f'"{os.path.relpath(value.resolve(), folder)}"')]
        else:
            parts = [""]
            for item in re.split(r"(?<=[,;]) ", _escaped(value)):
                if parts[-1] and len(start + parts[-1] + item) > 117:
                    parts.append("")
                parts[-1] = f"{parts[-1]} {item}".lstrip()
        lines.append(start + (" \\\n" + " " * len(start)).join(parts))
    return lines
