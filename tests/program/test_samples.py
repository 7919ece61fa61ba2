"""One case for each row of a table."""
import csv
import resource
import shutil

from program import HERE, ROOT, ProgramTest, contents, mpirun

CLOUD = HERE / "cloud.prm", "Time/Tolerance =", "Time/End = 200", "Time/Steps = 20", "Output/Times = 100, 200"
TABLE = "n,a\n0.25,1\n0.2,0.5\n0.3,1.5\n"


class SampleTest(ProgramTest):
    def rows(self, table, *case, status=0, flags=(), **options):
        (self.scratch / "table.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
        self.text = self.execute(self.command(*case, flags=["--samples", "table.csv", *flags], **options), status)
        with (self.folder / "samples.csv").open(newline="", encoding="utf-8") as lines:
            return list(csv.DictReader(lines))

    def assert_like_their_own_runs(self, table, *case, sharing):
        names = table.split("\n")[0].split(",")
        rows = self.rows(table, *case, flags=["--threads", "2"])
        self.assertIn(sharing, self.text)
        self.assertEqual(len({row["mass"] for row in rows}), len(rows))
        for row in rows[-2:]:
            own = self.solve(*case, *(f"Constants/{name} = {row[name]}" for name in names), folder=self.scratch / "own")
            self.assertEqual(float(row["mass"]), own["mass"]["final"])
            for name, peak in own["peaks"].items():
                self.assertEqual((float(row[f"peak: {name}"]), float(row[f"time of peak: {name}"])),
                                 (peak["value"], peak["time"]))
        return rows[-1], own


class Results(SampleTest):
    def test_a_row_is_its_own_run_whatever_the_rows_share(self):
        row, own = self.assert_like_their_own_runs(TABLE, *CLOUD, sharing="no mesh or flow")
        self.assertEqual([float(row[f"observation: well at {t}"]) for t in (100, 200)],
                         own["observations"]["well"]["values"])
        self.assert_like_their_own_runs("k\n1\n2\n3\n", *CLOUD, "Constants = k = 1, q = k / 20", sharing="its own flow")
        self.assert_like_their_own_runs("cells\n10\n20\n30\n", *CLOUD, sharing="its own mesh")
        self.assert_like_their_own_runs("k\n1\n2\n", *CLOUD, "Constants = k = 1, q = 0.1×k²", sharing="its own flow")

    def test_one_run_leaves_them_alone(self):
        self.rows(TABLE, *CLOUD)
        before = contents(self.folder)
        self.assert_refused(["samples.csv", "another output folder"], *CLOUD)
        self.assertEqual(contents(self.folder), before)

    def test_a_darcy_flow_that_changes_serves_all_rows(self):
        self.assert_like_their_own_runs(
            TABLE, *CLOUD, "Material/Velocity =", "Flow/Model = darcy", "Material/Conductivity = 1",
            "Time/End = 100, 150, 200", "Boundary out/Sides = xmax", "Boundary out/Head = 0",
            "Boundary in/Sides = xmin", "Boundary in/Water flux = 0: 0.1, 100: 0.02, 150: 0.05",
            sharing="no mesh or flow")

    def test_a_modflow_model_serves_all_rows(self):
        self.assert_like_their_own_runs("k\n0\n0.001\n0.01\n", ROOT / "tests/modflow/models/case.prm",
                                        "Constants = k = 0", "Material/Decay rate = k", sharing="no mesh or flow")

    def test_threads_and_ranks_change_no_byte(self):
        case = *CLOUD, "Decomposition/Subdomains = 3", "Mesh/Y cells = 2"
        table = "cells,a\n" + "".join(f"{20 + k},{0.5 + k / 10}\n" for k in range(7))
        self.rows(table, *case, flags=["--threads", "1"])
        serial = contents(self.folder)
        for options in {"flags": ["--threads", "3"]}, {"launcher": mpirun(3)}:
            self.rows(table, *case, **options)
            self.assertEqual(contents(self.folder), serial)

    def test_a_row_that_fails_does_not_stop_the_rest(self):
        rows = self.rows("n\n-1\n0.25\n", *CLOUD, status=3)
        self.assertEqual([(row["status"], row["mass"] != "") for row in rows], [("2", False), ("0", True)])
        self.assertIn("Porosity", rows[0]["message"])

    def test_output_times_that_differ_go_by_their_numbers(self):
        (row,) = self.rows("a\n2\n", *CLOUD, "Output/Times = 50 * a, 200")
        self.assertIn("observation: well at output 1", row)

    def test_it_goes_on_after_a_full_disk_and_only_with_the_same_table(self):
        table = "a\n" + "".join(f"{1 + k / 1000}\n" for k in range(600))
        case = *CLOUD, "Constants/cells = 5", "Time/Steps = 2"
        whole = self.rows(table, *case)
        shutil.rmtree(self.folder)
        flags = ["--samples", "table.csv", "--resume"]
        self.execute(self.command(*case, flags=flags), status=1,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)))

        (self.scratch / "table.csv").write_text(table + "3\n")
        self.assert_refused(["--samples", "checksum"], *case, flags=flags)
        self.assertEqual(self.rows(table, *case, flags=["--resume"], launcher=mpirun(2)), whole)
        self.assertIn("Resuming after row", self.text)


class Tables(SampleTest):
    def test_as_users_save_them(self):
        clean = self.rows(TABLE, *CLOUD)
        numpy = "2.5e-01 1.0e+00\n2.0e-01 5.0e-01\n3.0e-01 1.5e+00\n"
        sheet = "Samples of n\r\n\r\nn [-];a (m);\r\n-;m\r\n0,25;1\r\n;;\r\n0,2;0,5\r\n0,3;1,5"
        for table, *flags in ((sheet.encode("utf-16"),), ("# n a\n" + numpy,), (numpy, "--columns", "n, a")):
            self.assertEqual(self.rows(table, *CLOUD, flags=flags), clean)
        (row,) = self.rows('id,n,a\n"=Süd, 1",0.25,1\n', *CLOUD)
        self.assertEqual(row, {"id": "'=Süd, 1", **clean[0]})

    def test_a_mistake_is_named_before_any_row_is_solved(self):
        for table, words in (("n,cell\n1,2\n", ["cell", "Did you mean"]), ("0.25 1\n", ["header", "--columns"]),
                             ("n,a\n", ["no row"]), ("n,n\n1,1\n", ["two columns"]),
                             ("n,a\n#N/A,#N/A\n1,1\n", ["table.csv:2", "missing"]),
                             ("n,a\r\n" + "0.25,1\r\n" * 100_000 + "0.2,x\r\n", ["table.csv:100002", '"x"']),
                             *((f"n,a\n{row}\n0.25,1\n", ["table.csv:2"]) for row in ("low,", "1/4,1/3", "<0.5,pi")),
                             ("n,a\n0,25,1\n", ["table.csv:2", "point"])):
            (self.scratch / "table.csv").write_text(table)
            self.assert_refused(words, *CLOUD, flags=["--samples", "table.csv"])
        (self.scratch / "table.csv").write_text(TABLE)
        self.assert_refused(["Material/Source"], *CLOUD, "Material/Source = b", flags=["--samples", "table.csv"])
        self.assertFalse(self.folder.exists())

    def test_the_users_table_is_never_replaced(self):
        (self.scratch / "samples.csv").write_text(TABLE)
        self.assert_refused(["replace"], *CLOUD, flags=["--samples", "samples.csv"], folder=self.scratch)
        self.assertEqual((self.scratch / "samples.csv").read_text(), TABLE)
