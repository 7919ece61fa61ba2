"""IC, ADV, DSP, MST and IST. The formulas keep MODFLOW's names for its arrays."""

from collections.abc import Collection

import numpy as np

from ..arrays import Reals
from ..errors import InputError
from . import understood
from .cells import Cells
from .draft import Draft
from .saved_flow import SavedFlow
from .simulation import Model, Package

_SCHEMES = ("UPSTREAM", "CENTRAL", "TVD", "UTVD")
_ISOTHERMS = {"LINEAR": "{distcoef} * c", "FREUNDLICH": "{distcoef} * c^{sp2}",
              "LANGMUIR": "{distcoef} * {sp2} * c / (1 + {distcoef} * c)"}


class _Names:
    """A package's arrays. One gets its name in the case when a formula first asks for it."""

    def __init__(self, package: Package, cells: Cells, draft: Draft, suffix: str = "") -> None:
        self.package, self.cells, self.draft, self.suffix = package, cells, draft, suffix

    def __getitem__(self, name: str) -> str:
        return self.draft.variable(name + self.suffix, self.values(name))

    def values(self, name: str) -> Reals:
        return self.cells.array(self.package, name)

    def formula(self, pattern: str) -> str:
        return pattern.format_map(self)

    def first_given(self, *names: str) -> str:
        return next((name for name in names if name.upper() in self.package.file.array_names()), names[-1])

    def require_equal(self, first: str, second: str, reason: str) -> None:
        if (differs := ~np.isclose(self.values(first), self.values(second), rtol=1e-6, atol=0)).any():
            self.package.file.refuse(f"{first.upper()} differs from {second.upper()} in "
                                     f"{self.cells.name(differs.argmax())}, which cannot be carried over: {reason}")

    def choice(self, option: str, choices: Collection[str]) -> str:
        """The first is MODFLOW's default."""
        chosen = (self.package.options.get(option) or list(choices))[0].upper()
        if chosen not in choices:
            raise InputError(understood.complaint(self.package.file, option, chosen))
        return chosen


def _times(*factors: str) -> str:
    return " * ".join(filter(None, factors))


def _carry_over_storage(names: _Names, section: str, share: str) -> None:
    """MST or IST. Their arrays are for the volume of their own domain, which has this share of the bulk."""
    package, draft, is_mobile = names.package, names.draft, names.package.kind == "MST"
    isotherm = names.choice("SORPTION", _ISOTHERMS) if "SORPTION" in package.options else None
    if isotherm and not names.values("bulk_density").any():
        isotherm = None
    draft.set(section, "Porosity", _times(share, names["porosity"]))
    if isotherm == "LINEAR":
        draft.set(section, "Retardation", names.formula("1 + {bulk_density} * {distcoef} / {porosity}"))
    elif isotherm and is_mobile:
        draft.set(section, "Sorbed", _times(share, names["bulk_density"], names.formula(_ISOTHERMS[isotherm])))
    elif isotherm:
        package.file.refuse(f"SORPTION {isotherm} cannot be carried over: an immobile zone sorbs linearly.")

    if {"FIRST_ORDER_DECAY", "ZERO_ORDER_DECAY"} <= set(package.options):
        package.file.refuse("choose one of FIRST_ORDER_DECAY and ZERO_ORDER_DECAY.")
    if "FIRST_ORDER_DECAY" in package.options:
        draft.set(section, "Decay rate", _first_order_rate(names, isotherm))
    if "ZERO_ORDER_DECAY" in package.options:
        _carry_over_zero_order(names, section, share, bool(isotherm))


def _first_order_rate(names: _Names, isotherm: str | None) -> str:
    """One rate for the dissolved and the sorbed amount together."""
    for name in ("decay", "decay_sorbed") if isotherm else ("decay",):
        if names.values(name).min() < 0:
            names.package.file.refuse(f"a negative {name.upper()}, or growth of first order, cannot be carried over.")
    if isotherm == "LINEAR" and (names.values("decay") != names.values("decay_sorbed")).any():
        return names.formula("({porosity} * {decay} + {bulk_density} * {distcoef} * {decay_sorbed}) / "
                             "({porosity} + {bulk_density} * {distcoef})")
    if isotherm:
        names.require_equal("decay_sorbed", "decay", "with a nonlinear isotherm, both phases decay at one rate.")
    return names["decay"]


def _carry_over_zero_order(names: _Names, section: str, share: str, sorbs: bool) -> None:
    """A negative rate produces."""
    rate, values = "{porosity} * {decay}", names.values("porosity") * names.values("decay")
    if sorbs:
        rate = "(" + rate + " + ({distcoef} > 0) * {bulk_density} * {decay_sorbed})"
        values += (names.values("distcoef") > 0) * names.values("bulk_density") * names.values("decay_sorbed")
    if not values.any():
        return
    if names.package.kind == "IST" and values.max() > 0:
        names.package.file.refuse("ZERO_ORDER_DECAY cannot be carried over for an immobile zone, unless it produces.")
    rate = _times(share, names.formula(rate))
    if values.max() > 0:
        names.draft.set(section, "Zero-order decay", f"max({rate}, 0)" if values.min() < 0 else rate)
    if values.min() < 0:
        names.draft.set(section, "Source", f"max(-{rate}, 0)" if values.max() > 0 else f"-{rate}")
        names.draft.set("Flow", "Dry sources", "ignore")


def _carry_over_dispersion(names: _Names, porosity: str) -> None:
    """MODFLOW's tensor is Burnett and Frind's if ALV = ALH and ATV = ATH2. Level flow does not see those two."""
    given, draft = set(names.package.file.array_names()), names.draft
    if "DIFFC" in given:
        draft.set("Material", "Diffusion", _times(porosity, names["diffc"]))
    if given <= {"DIFFC"}:
        return
    draft.set("Material", "Longitudinal dispersivity", names["alh"])
    draft.set("Material", "Transverse dispersivity", names["ath1"])
    if names.cells.are_stacked:
        vertical = names.first_given("ath2", "ath1")
        names.require_equal(names.first_given("alv", "alh"), "alh", "there is one longitudinal dispersivity.")
        names.require_equal(names.first_given("atv", vertical), vertical,
                            "there is one vertical dispersivity. For MT3D's tensor, give ATH2 the values of ATV.")
        draft.set("Material", "Vertical dispersivity", names[vertical])
    if "XT3D_OFF" in names.package.options:
        draft.notes.append("XT3D_OFF makes MODFLOW leave out the cross terms of dispersion. Ventcel has them.")


def _carry_over_advection(model: Model, cells: Cells, draft: Draft) -> None:
    package = model.get("ADV") or model.file.refuse("a model without ADV cannot be carried over: water always "
                                                    "carries its solute.")
    scheme = _Names(package, cells, draft).choice("SCHEME", _SCHEMES)
    if scheme == "UPSTREAM":
        draft.set("Discretization", "Advection", "upwind")
        draft.set("Discretization", "Lumping", "true")
        draft.notes.append("The case keeps MODFLOW's UPSTREAM scheme. For a more accurate one, remove the section "
                           "Discretization.")
    else:
        draft.notes.append(f"The default element takes the place of {scheme}.")


def _immobile_share(zone: _Names, flow: SavedFlow) -> str:
    """MODFLOW's immobile zone fills the whole cell, and Ventcel's the saturated part."""
    if flow.water_table_moves:
        zone.package.file.refuse("IST cannot be carried over where the water table moves.")
    saturations = flow.first_saturations(zone.cells.count)
    if (saturations == 1).all():
        return zone["volfrac"]
    return f"{zone['volfrac']} / {zone.draft.variable('saturation', np.where(saturations > 0, saturations, 1))}"


def carry_over_coefficients(model: Model, cells: Cells, flow: SavedFlow, draft: Draft) -> None:
    _carry_over_advection(model, cells, draft)
    zones = [_Names(package, cells, draft, f"_im{count if count > 1 else ''}")
             for count, package in enumerate(model.all("IST"), 1)]
    mobile_share = f"({' - '.join(['1', *(zone['volfrac'] for zone in zones)])})" if zones else ""
    mobile = _Names(model.need("MST"), cells, draft)
    _carry_over_storage(mobile, "Material", mobile_share)
    if dispersion := model.get("DSP"):
        _carry_over_dispersion(_Names(dispersion, cells, draft), _times(mobile_share, mobile["porosity"]))
    draft.set("Material", "Initial value", _Names(model.need("IC"), cells, draft)["strt"])
    for zone in zones:
        section = draft.free_section("Immobile", zone.package.name)
        _carry_over_storage(zone, section, _immobile_share(zone, flow))
        draft.set(section, "Exchange rate", zone["zetaim"])
        if "CIM" in zone.package.file.array_names():
            draft.set(section, "Initial value", zone["cim"])
