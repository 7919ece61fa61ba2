"""The lock on an output folder is a file's, which other machines see too."""
import fcntl

from program import JUMPS, ProgramTest


class Lock(ProgramTest):
    def test_it_counts_while_it_is_held_and_leaves_no_file(self):
        self.folder.mkdir()
        lock = self.folder / ".ventcel-lock"
        with open(lock, "w") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            self.assert_refused(["another run"], JUMPS, status=1)
            self.assertEqual(list(self.folder.iterdir()), [lock])
        self.solve(JUMPS)
        self.assertFalse(lock.exists())

    def test_a_run_that_is_refused_late_leaves_no_folder(self):
        self.assert_refused(["NaN"], JUMPS, "Material east/Source = sqrt(abs(t - 0.3) - 0.01)")
        self.assertFalse(self.folder.exists())
