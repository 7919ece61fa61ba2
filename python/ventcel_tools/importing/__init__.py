"""Turns a transport model of MODFLOW 6 into a case. translation.py lists the steps."""
