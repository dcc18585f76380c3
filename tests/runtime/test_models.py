"""Spin finds no fault in each model, and finds each bug that the model can plant."""

import pathlib
import re
import shutil

from harness import HERE, RuntimeTest, path_of


class Models(RuntimeTest):
    def count_errors(self, model: pathlib.Path, *defines: str) -> int:
        self.succeed("spin", *defines, "-a", model.name)
        self.succeed(path_of("CC"), "-w", "-DSAFETY", "pan.c", "-o", "pan")
        report = self.attempt("./pan", "-m100000", "-w22").stdout
        errors = re.search(r"errors: (\d+)", report)
        if errors is None:
            self.fail(report)
        if errors[1] == "0":
            self.assertNotRegex(report, "too small|not completed|out of memory")
        return int(errors[1])

    def check(self, name: str) -> None:
        model = pathlib.Path(shutil.copy(HERE / "models" / name, self.folder))
        self.assertEqual(self.count_errors(model), 0)
        bugs = sorted(set(re.findall(r"BUG_\w+", model.read_text())))
        self.assertTrue(bugs)
        for bug in bugs:
            with self.subTest(bug):
                self.assertGreater(self.count_errors(model, "-D" + bug), 0)

    def test_deque(self) -> None:
        self.check("deque.pml")

    def test_join(self) -> None:
        self.check("join.pml")

    def test_turn(self) -> None:
        self.check("turn.pml")

    def test_sleep(self) -> None:
        self.check("sleep.pml")

    def test_steps(self) -> None:
        self.check("steps.pml")
