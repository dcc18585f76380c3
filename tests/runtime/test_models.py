"""Spin finds no fault in each model, and finds each bug that the model can plant."""

import pathlib
import re
import shutil

from harness import HERE, RuntimeTest, path_of
from long_runs import long_run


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

    def copy_models(self) -> list[pathlib.Path]:
        models = sorted((HERE / "models").glob("*.pml"))
        self.assertTrue(models)
        return [pathlib.Path(shutil.copy(model, self.folder)) for model in models]

    def test_each_model_holds(self) -> None:
        for model in self.copy_models():
            with self.subTest(model.name):
                self.assertEqual(self.count_errors(model), 0)

    @long_run
    def test_each_planted_bug_is_found(self) -> None:
        for model in self.copy_models():
            bugs = sorted(set(re.findall(r"BUG_\w+", model.read_text())))
            self.assertTrue(bugs)
            for bug in bugs:
                with self.subTest(model=model.name, bug=bug):
                    self.assertGreater(self.count_errors(model, "-D" + bug), 0)
