"""The words of MODFLOW's input files. FloPy passes over a word that it does not know, so keywords are read here."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import NoReturn

from ..errors import InputError

MOST_BYTES = 2**30
_WORD = re.compile(r""""([^"]*)"|'([^']*)'|([^\s,]+)""")
_COMMENTS = ("#", "!", "//")

Row = list[str]


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """FloPy passes on whatever its parsers raise."""
    try:
        yield
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{error.filename or path}: {error.strerror or error}.") from error
    except Exception as error:
        first: BaseException = error
        while first.__context__:
            first = first.__context__
        named = re.search(r'from file "(.+?)"', str(error))  # one of a simulation's files
        raise InputError(f"{named[1] if named else path} is damaged, or FloPy cannot read it: "
                         f"{' '.join(str(first).split())[:400] or type(first).__name__}") from error


def _words(line: str) -> Row:
    words = []
    for match in _WORD.finditer(line):
        if match[0].startswith(_COMMENTS):
            break
        words.append(match[1] or match[2] or match[3] or "")
    return words


def _lines(path: Path) -> list[str]:
    """Without comments and empty ones."""
    with reading(path):
        if not path.is_file():
            raise InputError(f"{path}: there is no such file.")
        if path.stat().st_size > MOST_BYTES:
            raise InputError(f"{path} is larger than the limit of 1 GiB.")
        lines = path.read_text(encoding="utf-8-sig", errors="surrogateescape").split("\n")
    return [text for line in lines if (text := line.strip(" \t,")) and not text.startswith(_COMMENTS)]


def real(word: str) -> float | None:
    """Fortran's exponent may be a D."""
    try:
        value = float(word.lower().replace("d", "e"))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


@dataclass(frozen=True)
class Block:
    name: str  # in capitals
    heading: Row  # what follows the name
    lines: list[str]


class InputFile:
    def __init__(self, folder: Path, name: str) -> None:
        """`folder` is the simulation's, where all of its paths begin."""
        self.folder, self.name = folder, name.replace("\\", "/")
        self.path = self.named(name)
        self.blocks: list[Block] = []
        is_open = False
        for line in _lines(self.path):
            first = line.split(None, 1)[0].upper()
            if first == "BEGIN" and not is_open and len(words := _words(line)) > 1:
                self.blocks.append(Block(words[1].upper(), words[2:], []))
                is_open = True
            elif first == "END" and is_open:
                is_open = False
            elif is_open and first != "BEGIN":
                self.blocks[-1].lines.append(line)
            elif is_open:
                break
        if is_open:
            self.refuse(f"the block {self.blocks[-1].name} has no END.")

    def refuse(self, cause: str) -> NoReturn:
        raise InputError(f"{self.path}: {cause}")

    def named(self, name: str) -> Path:
        return self.folder / name.replace("\\", "/")

    def rows_of(self, block: Block, least_words: int = 1) -> list[Row]:
        rows = [_words(line) for line in block.lines]
        if rows and len(rows[0]) > 1 and rows[0][0].upper() == "OPEN/CLOSE":
            rows[:1] = map(_words, _lines(self.named(rows[0][1])))
        for row in rows:
            if len(row) < least_words:
                self.refuse(f'the line "{" ".join(row)}" of {block.name} needs {least_words} words.')
        return rows

    def rows(self, name: str, least_words: int = 1) -> list[Row]:
        return [row for block in self.blocks if block.name == name for row in self.rows_of(block, least_words)]

    def keywords(self, name: str) -> dict[str, Row]:
        """The first word of each line, in capitals, and the rest."""
        return {row[0].upper(): row[1:] for row in self.rows(name)}

    def array_names(self, name: str = "GRIDDATA") -> list[str]:
        words = (line.split(None, 1)[0].upper() for block in self.blocks if block.name == name
                 for line in block.lines if line[0].isalpha())
        return [word for word in words if word not in ("CONSTANT", "INTERNAL", "OPEN/CLOSE")]

    def has_a_factor_of_zero(self) -> bool:
        lines = (_words(line.upper()) for block in self.blocks for line in block.lines if line[0].isalpha())
        return any(word == "FACTOR" and real(value) == 0 for words in lines for word, value in pairwise(words))

    def files_of(self, option: str) -> list["InputFile"]:
        """Those of the lines `option FILEIN name`."""
        return [InputFile(self.folder, row[2]) for row in self.rows("OPTIONS") if row[0].upper() == option and row[2:]]

    def number(self, word: str) -> float:
        if (value := real(word)) is None:
            self.refuse(f'expected a number, not "{word}".')
        return value

    def count(self, word: str) -> int:
        if not (word.isascii() and word.isdecimal() and len(word) < 12 and int(word) > 0):
            self.refuse(f'expected a whole number from 1 on, not "{word}".')
        return int(word)

    def dimension(self, name: str) -> int:
        words = self.keywords("DIMENSIONS").get(name) or self.refuse(f"DIMENSIONS lacks {name}.")
        return self.count(words[0])

    def period_blocks(self) -> dict[int, Block]:
        """By their stress periods, from 0. Each holds until the next, also if it is empty."""
        blocks: dict[int, Block] = {}
        for block in self.blocks:
            if block.name == "PERIOD":
                period = self.count(block.heading[0] if block.heading else "") - 1
                if period <= next(reversed(blocks), -1):
                    self.refuse(f"PERIOD {period + 1} is out of order.")
                blocks[period] = block
        return blocks
