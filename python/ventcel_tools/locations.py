"""Finds the shipped cases, in a checkout and in an installation."""

from ventcel.program import ROOT

PAPER_CASES = ROOT / "parameters" / "paper"
