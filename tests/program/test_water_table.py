"""A basin whose 16 cells all do the same, with budgets written here, so that the answers are those of one tank."""
import math
import resource
import struct

import numpy as np

from program import ROOT, ProgramTest, contents, fields, mpirun

GRID = ROOT / "tests/modflow/models/basin.grb"
SHAPE, CELLS, CONNECTIONS, AREA, TOP, YIELD = (8, 2), 16, 60, 100, 10, 0.1

CASE = f"""set Dimension = 3
subsection Flow
  set Model  = modflow
  set Grid   = {GRID}
  set Budget = tank.cbc
end
subsection Time
  set Steps = 2
end
subsection Material
  set Porosity = 0.3
end
"""


def budget(periods):
    """Each stress period lasts 1, and has its final head and the water that its packages add per area."""
    def header(kind, shape, method):
        return struct.pack("<2i16s4i3d", 1, number, kind.rjust(16).encode(), *shape, -1, method, 1, 1, number)

    def listed(kind, package, rate, *auxiliary):
        names = b"".join(name.ljust(16).encode() for name in ("TANK", "TANK", "TANK", package))
        rows = b"".join(struct.pack(f"<2i{1 + len(auxiliary)}d", n, n, rate, *auxiliary) for n in range(1, CELLS + 1))
        return (header(kind, SHAPE, 6) + names + struct.pack("<i", 1 + len(auxiliary))
                + b"sat".rjust(16) * len(auxiliary) + struct.pack("<i", CELLS) + rows)

    data = b""
    for number, (head, rates) in enumerate(periods, 1):
        data += header("STO-SY", SHAPE, 1) + np.full(CELLS, -AREA * round(sum(rates.values()), 12)).tobytes()
        data += header("FLOW-JA-FACE", (CONNECTIONS, 1), 1) + np.zeros(CONNECTIONS).tobytes()
        data += listed("DATA-SAT", "NPF", 0, head / TOP)
        data += b"".join(listed(kind, kind, AREA * rate) for kind, rate in rates.items())
    return data


class Tank(ProgramTest):
    def move(self, *heads):
        """A well takes the water table from each head to the next. The first period is steady."""
        self.flow([(head, {"WEL": YIELD * (head - before)}) for before, head in zip(heads[:1] + heads, heads)])

    def flow(self, periods):
        (self.scratch / "tank.cbc").write_bytes(budget(periods))
        (self.scratch / "tank.prm").write_text(CASE)

    def final(self, *settings, name="c", **options):
        self.solve("tank.prm", *settings, **options)
        return fields(self.folder, name)[-1]


class DryParts(Tank):
    def test_a_rising_table_makes_no_solute(self):
        self.move(4, 5, 7, 9)
        for retardation in 1, 5:
            summary = self.solve("tank.prm", "Package WEL/Value = 1", f"Material/Retardation = {retardation}")
            self.assertAlmostEqual(summary["mass"]["final"], CELLS * AREA * YIELD * 5, delta=1e-8)
            self.assertEqual(summary["warnings"], [])

    def test_it_finds_what_a_falling_one_left(self):
        self.move(4, 8, 5, 6, 8)
        after_first_rise = 0.4 / 2.4
        for launcher in (), mpirun(2):
            found = self.final("Package WEL/Value = 1", "Package WEL/Factor = 0: 1, 2: 0",
                               "Decomposition/Subdomains = 2", launcher=launcher)
            self.assert_close(found, [after_first_rise * (2.4 - 0.3) / 2.4] * CELLS, 1e-6)

    def test_what_was_left_and_what_was_never_wet_decay_alike(self):
        self.move(8, 4, 6, 10)
        chain = ("Constants = k = 0, c0 = 0", "Species A/Constants = k = 0.3, c0 = 1", "Species B/Parent = A",
                 "Species B/Constants = k = 0.1", "Material/Decay rate = k", "Material/Initial value = c0")
        # What the well takes and brings is at the tank's own concentration, which is then Bateman's.
        parent, daughter = "exp(-0.3 * t)", "1.5 * (exp(-0.1 * t) - exp(-0.3 * t))"
        species = self.solve("tank.prm", *chain, f"Package WEL/Value = c0 > 0 ? {parent} : {daughter}",
                             "Time/Steps = 40", "Time/Scheme = sdirk2")["species"]
        self.assert_close([species[name]["mass"]["final"] / (CELLS * AREA * 3) for name in "AB"],
                          [math.exp(-1.2), 1.5 * (math.exp(-0.4) - math.exp(-1.2))], 1e-4)

    def test_a_resumed_run_remembers_it(self):
        self.move(4, 8, 5, 6, 8)
        settings = "Package WEL/Value = t < 2", "Time/Steps = 30", "Output/Fields = false"
        whole = self.scratch / "whole"
        self.solve("tank.prm", *settings, folder=whole)
        size = (whole / "budget.csv").stat().st_size * 3 // 4
        self.execute(self.command("tank.prm", *settings), status=1,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
        self.assertIn("Resuming after", self.execute(self.command("tank.prm", *settings, flags=["--resume"])))
        self.assertEqual(contents(self.folder)["budget.csv"], contents(whole)["budget.csv"])

    def test_steps_that_allow_too_few_windows_are_refused(self):
        self.move(4, 9)
        self.assert_refused(["Time/Steps", "common divisor"], "tank.prm", "Time/Steps = 7", "Material a/Steps = 5",
                            "Material a/Where = column < 3")


class DryCells(Tank):
    def test_a_source_is_refused_and_a_mass_rate_waits_for_the_water(self):
        self.move(0, 0, 5)
        self.assert_refused(["Material/Source", "Mass rate"], "tank.prm", "Material/Source = 1")
        for porosity in 0.1, 0.3:
            summary = self.solve("tank.prm", "Material/Mass rate = 7", "Material/Source factor = t < 2",
                                 "Material half/Where = column < 5", f"Material/Porosity = {porosity}")
            self.assertAlmostEqual(summary["mass"]["final"], 14, delta=1e-6)

    def test_they_count_for_no_extreme(self):
        self.move(0, 0, 5)
        summary = self.solve("tank.prm", "Material/Mass rate = 7", "Material/Source factor = t < 1")
        self.assertLess(summary["maximum"], 1)


class Evaporation(Tank):
    def test_it_leaves_the_salt_behind(self):
        self.flow([(5, {"RCH": 0.004, "EVT": -0.003, "DRN": -0.001})])
        case = "Package RCH/Value = 100", "Time/End = 1e12"
        self.assert_refused(["Package EVT/Value", "Outflow share"], "tank.prm", *case, "Package EVT/Value = 0")
        for share, expected in (1, 100), (0, 400), (0.5, 160):
            self.assert_close(self.final(*case, f"Package EVT/Outflow share = {share}"), [expected] * CELLS, 1e-6)
