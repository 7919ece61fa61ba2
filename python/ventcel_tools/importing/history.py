"""Values in some cells that change from span to span, and how a case states them."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from .draft import Draft, number
from .input_file import InputFile

MOST_VALUES = 10_000_000
_MOST_FORMULA_BYTES = 10_000  # the program's limit


def _by_time(begins: Sequence[float], formulas: Sequence[str]) -> str:
    """Halving keeps the nesting shallow."""
    if len(formulas) == 1:
        return formulas[0]
    half = len(formulas) // 2
    return (f"if(t < {number(begins[half])}, {_by_time(begins[:half], formulas[:half])}, "
            f"{_by_time(begins[half:], formulas[half:])})")


def table(begins: Sequence[float], values: Iterable[float]) -> str:
    """Each value holds from its time until the next."""
    texts = [number(float(value)) for value in values]
    return ", ".join(f"{number(begins[i])}: {text}" for i, text in enumerate(texts) if i == 0 or text != texts[i - 1])


class History:
    """A cell that a span does not name may have any value then."""

    def __init__(self, file: InputFile) -> None:
        self._file = file
        self._begins: list[float] = []
        self._values: list[dict[int, float]] = []  # by cell, from each begin to the next
        self._size = 0

    def add(self, begin: float, values: Mapping[int, float]) -> None:
        if not self._values or any(self._values[-1].get(cell, value) != value for cell, value in values.items()):
            self._begins.append(begin)
            self._values.append({})
            self._size += len(values)
        if self._size > MOST_VALUES:
            self._file.refuse(f"there are more than the limit of {MOST_VALUES} values.")
        self._values[-1].update(values)

    def table(self) -> str | None:
        """If the value changes, and is always the same in all cells."""
        if len(self._values) < 2 or any(len(set(values.values())) > 1 for values in self._values):
            return None
        return table(self._begins, (max(values.values()) for values in self._values))

    def formula(self, draft: Draft, name: str) -> str:
        """With an array for each time at which the cells differ."""
        names = [number(max(values.values(), default=0)) if len(set(values.values())) <= 1 else
                 name + (f"_{count}" if len(self._values) > 1 else "") for count, values in enumerate(self._values, 1)]
        if len(formula := _by_time(self._begins, names)) > _MOST_FORMULA_BYTES:
            self._file.refuse(f"the values change {len(names) - 1} times, which is more than a formula holds.")
        for its_name, values in zip(names, self._values):
            if its_name.startswith(name):
                array = np.zeros(len(draft.active))
                array[list(values)] = list(values.values())
                draft.array(its_name, array)
        return formula
