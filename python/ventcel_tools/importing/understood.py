"""Every word of a transport model that the import understands. Any other is refused, as it may change the result."""

from .input_file import InputFile

# These choose what MODFLOW prints and saves, or how it solves.
_WITHOUT_EFFECT = """LIST PRINT_INPUT PRINT_FLOWS SAVE_FLOWS EXPORT_ARRAY_ASCII EXPORT_ARRAY_NETCDF NETCDF_MESH2D
    NETCDF_STRUCTURED DEPENDENT_VARIABLE_SCALING DIGITS"""

_GRID = "LENGTH_UNITS NOGRB GRB6 XORIGIN YORIGIN ANGROT CRS NCF6"
_LIST = {"OPTIONS": "AUXILIARY AUX AUXMULTNAME BOUNDNAMES TS6", "DIMENSIONS": None, "PERIOD": None}
_REACTIONS = "FIRST_ORDER_DECAY ZERO_ORDER_DECAY SORPTION SORBATE"
_SOLIDS = "DECAY DECAY_SORBED BULK_DENSITY DISTCOEF SP2"

# For each kind of file, its blocks and their keywords. None is a block whose reader checks each line.
_FILES: dict[str, dict[str, str | None]] = {
    "simulation": {"OPTIONS": "CONTINUE NOCHECK MEMORY_PRINT_OPTION PROFILE_OPTION MAXERRORS HPC6", "TIMING": "TDIS6",
                   "MODELS": None, "EXCHANGES": None, "SOLUTIONGROUP": None},
    "model": {"OPTIONS": "", "PACKAGES": None},
    "TDIS": {"OPTIONS": "TIME_UNITS START_DATE_TIME ATS6", "DIMENSIONS": None, "PERIODDATA": None},
    "TS": {"ATTRIBUTES": "NAME NAMES METHOD METHODS SFAC SFACS", "TIMESERIES": None},
    "SPC": {"OPTIONS": "READASARRAYS TS6", "DIMENSIONS": None, "PERIOD": None},
}
PACKAGES: dict[str, dict[str, str | None]] = {
    "DIS": {"OPTIONS": _GRID, "DIMENSIONS": None, "GRIDDATA": "DELR DELC TOP BOTM IDOMAIN"},
    "DISV": {"OPTIONS": _GRID, "DIMENSIONS": None, "GRIDDATA": "TOP BOTM IDOMAIN", "VERTICES": None, "CELL2D": None},
    "DISU": {"OPTIONS": f"{_GRID} VERTICAL_OFFSET_TOLERANCE", "DIMENSIONS": None, "GRIDDATA": "TOP BOT AREA IDOMAIN",
             "CONNECTIONDATA": None, "VERTICES": None, "CELL2D": None},
    "IC": {"OPTIONS": "", "GRIDDATA": "STRT"},
    "ADV": {"OPTIONS": "SCHEME ATS_PERCEL"},
    "DSP": {"OPTIONS": "XT3D_OFF XT3D_RHS", "GRIDDATA": "DIFFC ALH ALV ATH1 ATH2 ATV"},
    "MST": {"OPTIONS": _REACTIONS, "GRIDDATA": f"POROSITY {_SOLIDS}"},
    "IST": {"OPTIONS": f"{_REACTIONS} BUDGET BUDGETCSV CIM", "GRIDDATA": f"POROSITY VOLFRAC ZETAIM CIM {_SOLIDS}"},
    "SSM": {"OPTIONS": "", "SOURCES": None, "FILEINPUT": None},
    "CNC": {**_LIST},
    "SRC": {**_LIST},
    "FMI": {"OPTIONS": "FLOW_IMBALANCE_CORRECTION", "PACKAGEDATA": "GWFBUDGET GWFHEAD GWFGRID"},
    "OC": {"OPTIONS": "BUDGET BUDGETCSV CONCENTRATION", "PERIOD": None},
    "OBS": {"OPTIONS": "", "CONTINUOUS": None},
}
REPEATABLE = ("CNC", "SRC", "IST")

_ADVANCED = "solute is not followed through lakes, streams, wells, the unsaturated zone or movers"
_REASONS = dict.fromkeys(("LKT", "SFT", "MWT", "UZT", "MVT", "GWFMOVER"), _ADVANCED) | {
    "OBS6": "only concentrations are observed; budget.csv has the masses",
    "HIGHEST_SATURATED": "a source stays in its cell",
    "NETCDF": "write the arrays as text or in MODFLOW's binary format",
    "TAS6": "give an array for each stress period"}


def complaint(file: InputFile, kind: str, word: str) -> str:
    return f"{file.path}: the {kind} {word} cannot be carried over" + (
        f": {_REASONS[word]}." if word in _REASONS else ".")


def complaints(file: InputFile, kind: str) -> list[str]:
    """One for each word that is not understood."""
    blocks = (_FILES | PACKAGES)[kind]
    found = []
    for name in dict.fromkeys(block.name for block in file.blocks):
        if name not in blocks:
            found.append(complaint(file, "block", name))
        elif (known := blocks[name]) is not None:
            words = file.array_names() if name == "GRIDDATA" else list(file.keywords(name))
            allowed = known.split() + _WITHOUT_EFFECT.split() * (name == "OPTIONS")
            what = {"OPTIONS": "option", "GRIDDATA": "array"}.get(name, "entry")
            found += [complaint(file, what, word) for word in words if word not in allowed]
    if file.has_a_factor_of_zero():
        found.append(f"{file.path}: FACTOR 0 is 1 to MODFLOW, and 0 to FloPy. Write FACTOR 1, or CONSTANT 0.")
    return found
