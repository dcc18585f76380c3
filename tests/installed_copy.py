"""What the command-line and build tests share: hbgen installed outside the checkout."""

import atexit
import functools
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ["HBGEN_BINARY_DIR"])

Word = str | Path
Result = subprocess.CompletedProcess[str]

# A whole program. With the stress setting it promotes, so a test can tell that it was transformed.
COUNT = """\
#include <hbgen.h>
#include <stdio.h>

HB_PARALLEL long count(int depth) {
    if (depth == 0) return 1;
    long left = count(depth - 1);
    return left * 3 % 1000003 + count(depth - 1);
}

int main(void) {
    printf("%ld\\n", count(8));
    return 0;
}
"""
COUNT_PRINTS = "65536\n"


def temporary_folder() -> Path:
    folder = Path(tempfile.mkdtemp(prefix="hbgen-test-")).resolve()
    folder.chmod(0o755)
    atexit.register(shutil.rmtree, folder)
    return folder


@functools.cache
def prefix() -> Path:
    folder = temporary_folder()
    subprocess.run(
        ["cmake", "--install", BUILD, "--prefix", folder], check=True, stdout=subprocess.DEVNULL
    )
    return folder


def llvm_root_option() -> str:
    """Makes another build of hbgen use the same libclang as this one."""
    [setting] = re.findall(r"^HBGEN_LLVM_ROOT:.*", (BUILD / "CMakeCache.txt").read_text(), re.M)
    return f"-D{setting}"


class Case(unittest.TestCase):
    """Each test has an empty folder of its own, in which its commands run."""

    def setUp(self) -> None:
        self.folder = temporary_folder()
        self.prefix = prefix()
        # The caller's make, compiler flags and runtime settings must not reach the tests.
        inherited = re.compile(r"HB_|MAKE|MFLAGS|NO_COLOR|(C|CPP|CXX|LD)FLAGS|GIT_")
        self.env = {name: value for name, value in os.environ.items() if not inherited.match(name)}
        self.env["LC_ALL"] = "C"

    @property
    def program(self) -> Path:
        return self.prefix / "bin/hbgen"

    def write(self, name: Word, contents: str | bytes) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    def read(self, name: Word) -> str:
        return (self.folder / name).read_bytes().decode(errors="replace")

    def execute(self, *command: Word, status: int = 0, **options: Any) -> Result:
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        options = {"cwd": self.folder} | pipes | options
        options["env"] = self.env | options.get("env", {})
        result = subprocess.run(
            command, encoding="utf-8", errors="replace", timeout=600, check=False, **options
        )
        self.assertEqual(result.returncode, status, f"{command}\n{result.stdout}{result.stderr}")
        return result

    def hbgen(self, *arguments: Word, status: int = 0, **options: Any) -> Result:
        return self.execute(self.program, *arguments, status=status, **options)

    def compile(self, *arguments: Word, compiler: str = "gcc", status: int = 0) -> Result:
        """Builds ./program with the static runtime."""
        runtime = [f"-I{self.prefix}/include", self.prefix / "lib/libhbrt.a", "-pthread", "-lm"]
        return self.execute(compiler, *arguments, *runtime, "-o", "program", status=status)

    def assert_parallel(self, program: Word, prints: str) -> None:
        stress = {"HB_WORKERS": "2", "HB_BEAT": "1", "HB_STATS": "1"}
        result = self.execute(self.folder / program, env=stress)
        self.assertEqual(result.stdout, prints)
        self.assertRegex(result.stderr, r"promotions=[1-9]")

    def assert_transforms(self, source: Word, *arguments: Word, prints: str = COUNT_PRINTS) -> None:
        """The main job: silently transform, compile without a warning, and run in parallel."""
        result = self.hbgen(source, "-o", "out.c", *arguments)
        self.assertEqual(result.stdout + result.stderr, "")
        self.compile("-Wall", "-Wextra", "-Werror", "out.c")
        self.assert_parallel("program", prints)
