"""Earlier results, users' files, kills and checkpoints."""
import json
import math
import resource
import shutil
import subprocess

from program import HERE, JUMPS, MIMETIC, SMOOTH, ProgramTest, contents, mpirun

LONG_RUN = (SMOOTH, "Mesh/Refinements = 1", "Time/End = 0.04, 0.1", "Time/Steps = 480, 360", "Time/Windows = 30",
            "Schwarz/Tolerance = 1e-12", "Output/Points = 0.3, 0.4", "Output/Times = 0.001, 0.05, 0.1")


def limit_files_to(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def without_times(folder):
    files = contents(folder)
    summary = json.loads(files.pop("summary.json"))
    del summary["seconds"]
    return files, summary


class EarlierResults(ProgramTest):
    def setUp(self):
        super().setUp()
        self.solve(JUMPS, "Output/Times = 0.1, 0.5")
        (self.folder / "solution-0007.vtu").write_text("mine")
        self.before = contents(self.folder)

    def test_survive_bad_input_that_shows_only_during_the_run(self):
        self.assert_refused(["NaN", "t = 0.3"], JUMPS, "Material east/Source = sqrt(abs(t - 0.3) - 0.01)")
        self.assertEqual(contents(self.folder), self.before)

    def test_survive_a_full_disk(self):
        text = self.execute(self.command(JUMPS, "Mesh/Refinements = 2"), status=1, preexec_fn=limit_files_to(20000))
        self.assertIn("cannot write", text)
        self.assertLessEqual(self.before.items(), contents(self.folder).items())
        self.assertEqual(self.solve(JUMPS, "Mesh/Refinements = 2", flags=["--resume"])["cells"], 2240)

    def test_are_replaced_as_a_set_and_the_users_file_stays(self):
        self.solve(JUMPS, "Output/Fields = false")
        self.assertEqual([file.name for file in self.folder.glob("solution*")], ["solution-0007.vtu"])
        self.assertEqual(list(self.folder.glob("interfaces*")), [])

    def test_a_users_file_in_the_way_stops_the_run(self):
        times = ", ".join(f"{k}/20" for k in range(8))
        self.assert_refused(["solution-0007.vtu", "did not write"], JUMPS, f"Output/Times = {times}")
        self.assertEqual(contents(self.folder), self.before)

    def test_are_not_resumed_with_another_case(self):
        self.assert_refused(["Output/Times"], JUMPS, flags=["--resume"])
        self.assertEqual(contents(self.folder), self.before)

    def test_an_edited_case_in_the_folder_runs_and_keeps_its_comments(self):
        case = self.folder / "case.prm"
        case.write_text(case.read_text() + "# my note\n")
        self.solve(case)
        self.assertIn("# my note", case.read_text())

    def test_an_edited_case_in_the_folder_is_not_replaced_by_a_variant_of_it(self):
        case = self.folder / "case.prm"
        self.solve(case, "Time/End = 0.6")
        self.assertIn("set End = 0.6", case.read_text())

        case.write_text(case.read_text().replace("set End = 0.6", "set End = 0.7"))
        (self.scratch / "variant.prm").write_text("include out/case.prm\nsubsection Time\n set End = 0.8\nend")
        before = contents(self.folder)
        self.assert_refused(["case.prm", "edited", "--output"], case, "Time/End = 0.8")
        self.assert_refused(["case.prm", "edited", "--output"], "variant.prm")
        self.assertEqual(contents(self.folder), before)
        self.assertEqual(self.solve("variant.prm", folder=self.scratch / "other")["steps"], [[7, 5]])

    def test_survive_in_a_folder_with_the_name_of_the_work_folder(self):
        self.solve(JUMPS, folder=self.folder / "unfinished")
        self.assert_refused(["results of another"], JUMPS)
        self.assertTrue((self.folder / "unfinished/summary.json").exists())

    def test_a_folder_that_cannot_be_made_is_named(self):
        self.assert_refused(["cannot create", "summary.json"], JUMPS, status=1, folder=self.folder / "summary.json/in")


class Resume(ProgramTest):
    def reach_window(self, window, *flags):
        """A small pipe that nobody reads holds the run back soon after that window."""
        child = subprocess.Popen(self.command(*LONG_RUN, flags=flags), stdout=subprocess.PIPE, bufsize=0, pipesize=4096)
        next(line for line in child.stdout if f"window {window},".encode() in line)
        return child

    def kill_in_window(self, window, *flags):
        with self.reach_window(window, *flags) as child:
            child.kill()
        self.assertEqual(child.returncode, -9)

    def test_kills_change_no_byte_of_the_results(self):
        self.solve(*LONG_RUN, folder=self.scratch / "whole")
        self.kill_in_window(1)
        self.kill_in_window(22, "--resume")
        self.kill_in_window(38, "--resume", "--threads", "1")
        self.assertIn("Resuming after window", self.execute(self.command(*LONG_RUN, flags=["--resume"])))
        self.assertTrue(without_times(self.folder) == without_times(self.scratch / "whole"))

    def test_other_ranks_can_finish_a_run(self):
        whole = self.solve(*LONG_RUN, folder=self.scratch / "whole")
        self.kill_in_window(25)
        resumed = self.solve(*LONG_RUN, flags=["--resume"], launcher=mpirun(2))
        self.assertEqual(resumed["points"], whole["points"])
        self.assert_close(list(resumed["mass"].values()), list(whole["mass"].values()), 1e-14)

    def test_a_second_run_keeps_out_of_the_folder(self):
        with self.reach_window(1) as child:
            try:
                self.assert_refused(["another run"], JUMPS, status=1)
            finally:
                child.kill()


class StoredCheckpoint(ProgramTest):
    """format-1/ is the output folder of a run that was killed, kept as the first release wrote it."""

    CASE = JUMPS, "Time/Steps = 700, 500", "Time/Windows = 50", "Output/Times = 0.005, 0.5"

    def setUp(self):
        super().setUp()
        shutil.copytree(HERE / "format-1", self.folder)
        self.checkpoint = self.folder / "unfinished/checkpoint.bin"

    def test_it_opens_and_finishes_like_an_unbroken_run(self):
        self.assertIn("Resuming after window", self.execute(self.command(*self.CASE, flags=["--resume"])))
        resumed = json.loads((self.folder / "summary.json").read_text())
        whole = self.solve(*self.CASE, MIMETIC, folder=self.scratch / "whole")
        for found, expected in zip(resumed["points"], whole["points"], strict=True):
            self.assert_close(found["values"], expected["values"], 1e-10)
        self.assert_close(list(resumed["mass"].values()), list(whole["mass"].values()), 1e-10)
        not_written_then = {"interfaces-0000.vtp"}
        self.assertEqual(contents(self.folder).keys(), contents(self.scratch / "whole").keys() - not_written_then)
        self.assertNotIn("interfaces-0000.vtp", (self.folder / "interfaces.pvd").read_text())

    def test_a_changed_case_is_refused_by_name(self):
        before = contents(self.folder)
        self.assert_refused(["Material east/Porosity", "0.8", "0.5"], *self.CASE, "Material east/Porosity = 0.5",
                            flags=["--resume"])
        self.assertEqual(contents(self.folder), before)

    def test_damage_is_refused_and_left_as_it_is(self):
        for file in (self.folder / "unfinished/budget.csv", self.checkpoint):
            file.write_bytes(file.read_bytes()[:200].swapcase() + file.read_bytes()[200:])
            before = contents(self.folder)
            self.assert_refused([file.name, "damaged"], *self.CASE, flags=["--resume"])
            self.assertEqual(contents(self.folder), before)

    def test_it_survives_a_new_run_that_cannot_write(self):
        before = contents(self.folder)
        self.execute(self.command(JUMPS), status=1, preexec_fn=limit_files_to(10))
        self.assertEqual(contents(self.folder), before)

    def test_a_later_format_is_refused(self):
        self.checkpoint.write_bytes(self.checkpoint.read_bytes().replace(b"checkpoint 1 ", b"checkpoint 9 ", 1))
        self.assert_refused(["format 9"], *self.CASE, flags=["--resume"])


class StoredSearch(ProgramTest):
    """format-2/ is a run of two species that was killed in the second pass of its search for steps."""

    def test_it_opens_and_meets_its_tolerance(self):
        shutil.copytree(HERE / "format-2", self.folder)
        text = self.execute(self.command(HERE / "chain.prm", flags=["--resume"]))
        self.assertIn("Resuming after window 1 of pass 2", text)
        species = json.loads((self.folder / "summary.json").read_text())["species"]
        self.assert_close([species[name]["mass"]["final"] for name in ("parent", "daughter")],
                          [math.exp(-2), (math.exp(-2) - math.exp(-6)) / 2], 1e-6)


class StoredDegreeSearch(ProgramTest):
    """format-3/ is a run step by step that was killed in its pass at degree 1."""

    CASE = (JUMPS, "Schwarz/Transmission =", "Schwarz/Alpha =", "Schwarz/Beta =", "Time/Steps = 400, 200",
            "Time/Windows = automatic", "Discretization/Tolerance = 1e-3", "Output/Fields = false")

    def test_it_opens_and_finishes_like_an_unbroken_run(self):
        shutil.copytree(HERE / "format-3", self.folder)
        text = self.execute(self.command(*self.CASE, flags=["--resume"]))
        self.assertIn("Resuming after window 1 of pass 2", text)
        self.assertIn("error of the mesh 0.053", text)  # from the stored pass at degree 0
        resumed = json.loads((self.folder / "summary.json").read_text())
        whole = self.solve(*self.CASE, "Discretization/Tolerance =", f"Discretization/Degree = {resumed['degree']}",
                           folder=self.scratch / "whole")
        self.assert_close(resumed["points"][0]["values"], whole["points"][0]["values"], 1e-10)


class ChangedDefault(ProgramTest):
    """format-1-defaults/ is a killed run of the first release, whose default conditions were the weighted ones."""

    SETTINGS = ("Schwarz/Transmission =", "Time/Steps = 700, 500", "Time/Windows = 50", "Output/Fields = false",
                "Time/Sampling =")
    POINTS = [0.29749781611634524, 0.30427541744447834, 0.0709132351187213, 0.054962546298485265]  # that release's

    def setUp(self):
        super().setUp()
        shutil.copytree(HERE / "format-1-defaults", self.folder)

    def assert_weighted(self, summary):
        self.assert_close(summary["points"][0]["values"], self.POINTS, 1e-8)
        self.assert_close(summary["interfaces"][0]["parameters"], [2.68405988, 0.09082380], 1e-5)
        self.assertIn("set Transmission = weighted ventcel", (self.folder / "case.prm").read_text())

    def test_the_run_goes_on_with_the_conditions_that_it_began_with(self):
        for ranks in ((), mpirun(2)):
            shutil.copytree(HERE / "format-1-defaults", self.folder, dirs_exist_ok=True)
            text = self.execute(self.command(JUMPS, *self.SETTINGS, flags=["--resume"], launcher=ranks))
            self.assertIn("Resuming after window", text)
            self.assert_weighted(json.loads((self.folder / "summary.json").read_text()))

    def test_its_finished_folder_is_not_replaced_under_the_new_default(self):
        self.solve(JUMPS, *self.SETTINGS, flags=["--resume"])
        before = contents(self.folder)
        self.assert_refused(["weighted ventcel"], JUMPS, *self.SETTINGS, flags=["--resume"])
        self.assertEqual(contents(self.folder), before)

    def test_a_new_run_takes_the_new_default(self):
        self.solve(JUMPS, *self.SETTINGS)
        self.assertIn("set Transmission = fitted ventcel", (self.folder / "case.prm").read_text())

    def test_the_new_default_by_name_is_another_case(self):
        self.assert_refused(["weighted ventcel", "fitted ventcel"], JUMPS, *self.SETTINGS,
                            "Schwarz/Transmission = fitted ventcel", flags=["--resume"])
