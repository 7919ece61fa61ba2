"""Flags, messages and exit statuses."""
from program import JUMPS, PROGRAM, ROOT, ProgramTest, mpirun


class CommandLine(ProgramTest):
    def test_the_manual_lists_the_declared_keys(self):
        self.assertEqual(self.execute([PROGRAM, "--key-reference"]), (ROOT / "doc/keys.md").read_text(),
                         "run: build/ventcel --key-reference > doc/keys.md")

    def test_the_defaults_are_a_case_that_runs(self):
        (self.scratch / "defaults.prm").write_text(self.execute([PROGRAM, "--defaults"]))
        self.execute([PROGRAM, "defaults.prm"])
        self.assertTrue((self.scratch / "output/summary.json").exists())

    def test_check_writes_nothing_and_says_whether_local_steps_pay(self):
        text = self.execute(self.command(JUMPS, flags=["--check"]))
        for word in ("Peclet", "Memory", "times slower"):
            self.assertIn(word, text)
        self.assertIn("times faster", self.execute(self.command(ROOT / "parameters/benchmarks/channel.prm",
                                                                flags=["--check"])))
        self.assertFalse(self.folder.exists())

    def test_every_shipped_case_is_valid(self):
        for case in (ROOT / "parameters").glob("*/*.prm"):
            with self.subTest(case.name):
                self.assertIn("valid", self.execute(self.command(case, flags=["--check"])))

    def test_bad_arguments_are_refused(self):
        for flags in (["--threads", "0"], ["--threads", "-1"], ["--thread", "1"], ["--check", "--resume"], ["more"]):
            self.assert_refused(["--help"], JUMPS, flags=flags)

    def test_mistakes_that_need_the_mesh_name_their_place_and_cause(self):
        for settings, words in (
                (["Material/Porosity = x - 0.1"], ["Material/Porosity", "positive", "(0.025, 0.1)"]),
                (["Material east/Diffusion = 1; 2; 2; 1"], ["Material east/Diffusion", "negative in some direction"]),
                (["Material/Diffusion = 1; 0.1; 0.2; 1"], ["not symmetric"]),
                (["Material east/Source = 1 / floor(y)"], ["Material east/Source", "infinity at ("]),
                (["Material/Source factor = sqrt(0.3 - t)"], ["Source factor", "NaN", "t = "]),
                (["Reference/Concentration = log(x - 0.5)"], ["Reference/Concentration", "NaN"]),
                (["Material east/Where = x > 4"], ["jumps.prm:24", "east", "selects no cell"]),
                (["Boundary top/Sides = ymax", "Boundary top/Where = y < 1"], ["top", "selects no boundary face"]),
                (["Mesh/Y = 0, 1"], ["jumps.prm:39", "(0.125, 1.7)", "outside the mesh"]),
                (["Material/Porosity = 30%"], ["--set", "Material/Porosity", "%"]),
                (["Mesh/File = lost.msh"], ["Mesh/File", "lost.msh"]),
                (["Output/Times = 0.6"], ["Output/Times", "outside the run"]),
                (["Time/Windows = 5"], ["Time/Windows", "7 steps"]),
                (["Decomposition/Subdomains = 3"], ["jumps.prm:12", "or 3 (one per subdomain)"]),
                (["Decomposition/Subdomains = 141"], ["from 1 to 140"]),
                (["Time/End = 1, 1.0000001", "Reference/Single domain steps = 1e8"], ["Reference/", "round-off"]),
                (["Study/Error equation = true"], ["Initial guess"]),
                (["Mesh/X cells = 7000", "Mesh/Y cells = 14000"], ["cells", "memory"]),
                (["Mesh/Y cells = 3000", "Time/Steps = 1e8"], ["Time/Steps", "memory", "Windows"])):
            with self.subTest(settings):
                self.assert_refused(words, JUMPS, *settings)
                self.assertFalse(self.folder.exists())

    def test_doubtful_input_gets_a_warning(self):
        (self.scratch / "plain.prm").write_text("subsection Material\n set Diffusion = 1\nend")
        for settings, words in ((["Material/Porosity = 25"], "Porosity above 1"),
                                (["Material/Velocity = 1; 0", "Boundary/Type = flux"], "piles up"),
                                (["Flow/Model = darcy", "Material/Conductivity = 1", "Boundary/Head = 3",
                                  "Boundary/Type = open"], "no water"),
                                (["Material a/Porosity = 1", "Material b/Porosity = 1"], "Material a has no effect")):
            self.assertIn(words, " ".join(self.solve("plain.prm", *settings)["warnings"]))
        self.assertEqual(self.solve("plain.prm", "Mesh/X cells = 9", "Material/Source = x - 0.4")["warnings"], [])

    def test_a_run_that_does_not_converge_says_so_and_writes_its_results(self):
        for iteration in ("automatic", "jacobi", "gmres"):
            summary = self.solve(JUMPS, "Schwarz/Maximum iterations = 2", f"Schwarz/Iteration = {iteration}", status=3)
            self.assertEqual((summary["converged"], summary["iterations"]), (False, 2))

    def test_an_error_on_all_ranks_or_on_one_gives_one_message(self):
        for setting in ("Material/Porosity = -1", "Material east/Source = sqrt(abs(t - 0.3) - 0.01)"):
            text = self.assert_refused([setting.split(" =")[0]], JUMPS, setting, launcher=mpirun(3))
            self.assertEqual(text.count("Error:"), 1)

    def test_the_heading_counts_ranks_and_threads(self):
        flags = ["--check", "--threads", "3"]
        self.assertIn("1 rank with 3 threads\n", self.execute(self.command(JUMPS, flags=flags)))
        self.assertIn("2 ranks with 3 threads each", self.execute(self.command(JUMPS, flags=flags, launcher=mpirun(2))))

    def test_processes_of_a_launcher_that_mpi_does_not_know_do_not_run_alone(self):
        for variable in ("PMI_SIZE=2", "SLURM_STEP_NUM_TASKS=4"):
            self.assert_refused([variable.replace("=", " = "), "VENTCEL_MPI=off"], JUMPS, launcher=["env", variable])
            self.solve(JUMPS, launcher=["env", variable, "VENTCEL_MPI=off"])
