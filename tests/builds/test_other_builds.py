"""Make, Meson, a compilation database, and a machine without hbgen."""

import shutil

from example_projects import JOBS, TREE_PRINTS, ProjectCase
from installed_copy import CHECKOUT
from long_runs import long_run


class OtherBuilds(ProjectCase):
    def check_pkg_config_build(self, build: list[str], folder: str) -> None:
        self.execute(*build)
        self.assert_parallel(f"{folder}/tree", TREE_PRINTS)
        generated = self.folder / folder / "sum_hb.c"
        header = self.folder / "src/tree.h"
        self.assert_regenerates_when_needed(build, generated, header, self.program)

    def use_pkg_config(self) -> None:
        self.use_own_installation("moved")
        self.env["PKG_CONFIG_PATH"] = str(self.prefix / "lib/pkgconfig")

    def test_makefile(self) -> None:
        self.use_pkg_config()
        self.check_pkg_config_build(["make", "-C", "make", "CFLAGS=-MMD"], "make")

    def test_makefile_as_printed_survives_the_compilers_depfiles(self) -> None:
        self.use_pkg_config()
        manual = (self.prefix / "share/doc/hbgen/docs/builds.md").read_text()
        self.write("src/Makefile", manual.split("```make\n")[1].split("```")[0])
        self.check_pkg_config_build(["make", "-C", "src", "CFLAGS=-MMD"], "src")

    def test_make_with_hbgen_in_front_of_the_compiler(self) -> None:
        self.write("src/Makefile", "main: main.o sum.o\n-include *.d\n")
        build = ["make", "-C", "src", f"CC={self.program} --cc gcc", "CFLAGS=-MMD"]
        self.execute(*build)
        self.assert_parallel("src/main", TREE_PRINTS)
        inputs = self.folder / "src/tree.h", self.folder / "src/sum.c"
        self.assert_regenerates_when_needed(build, self.folder / "src/sum.o", *inputs)

    def test_meson(self) -> None:
        self.use_pkg_config()
        self.execute("meson", "setup", "build", "meson")
        self.check_pkg_config_build(["ninja", "-C", "build"], "build")

    def test_compilation_database(self) -> None:
        options = [f"-DCMAKE_PREFIX_PATH={self.prefix}", "-DCMAKE_C_COMPILER=gcc"]
        self.execute("cmake", "-S", "compile-commands", "-B", "build", *options)
        self.execute("cmake", "--build", "build")
        self.assertEqual(self.execute("build/tree").stdout, TREE_PRINTS)
        self.assertEqual(self.hbgen("-p", "build", "src/sum.c", "-o", "src/sum_hb.c").stderr, "")
        self.compile("src/main.c", "src/sum_hb.c")
        self.assert_parallel("program", TREE_PRINTS)

    @long_run
    def test_runtime_alone_builds_a_generated_file(self) -> None:
        self.execute("make", "-C", "without-hbgen", "generate", f"HBGEN={self.program}")
        alone = self.folder / "runtime"
        options = ["-DHBGEN_BUILD_TRANSFORMER=OFF", "-DHBGEN_LLVM_ROOT=/nonexistent"]
        self.execute("cmake", "-S", CHECKOUT, "-B", "build", *options)
        self.execute("cmake", "--build", "build", JOBS)
        self.execute("cmake", "--install", "build", "--prefix", alone)
        self.assertFalse((alone / "bin").exists())
        self.execute("make", "-C", "without-hbgen", f"PREFIX={alone}", "HBGEN=false")
        self.assert_parallel("without-hbgen/tree", TREE_PRINTS)

    def test_header_alone_builds_the_serial_program(self) -> None:
        shutil.copy(self.prefix / "include/hbgen.h", self.folder / "without-hbgen")
        self.execute("make", "-C", "without-hbgen", "serial", "HEADER=.", "HBGEN=false")
        self.assertEqual(self.execute("without-hbgen/serial").stdout, TREE_PRINTS)

    def test_missing_libclang_is_explained(self) -> None:
        command = ["cmake", "-S", CHECKOUT, "-B", "build", "-DHBGEN_LLVM_ROOT=/nonexistent"]
        self.assertIn("libclang 17 or later", self.execute(*command, status=1).stderr)
