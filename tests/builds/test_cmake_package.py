"""find_package(hbgen) and hbgen_target_sources."""

import shutil
from pathlib import Path

from example_projects import JOBS, TREE_PRINTS, ProjectCase
from long_runs import long_run


class CMakePackage(ProjectCase):
    def configure(self, project: str, build: str, *options: str) -> None:
        search = f"-DCMAKE_PREFIX_PATH={self.prefix}"
        self.execute("cmake", "-S", project, "-B", build, search, "-Werror=dev", *options)

    def check_example(self, generator: str) -> None:
        self.use_own_installation("moved prefix")
        self.configure("cmake", "the build", "-G", generator)
        build = ["cmake", "--build", "the build"]
        self.execute(*build)
        self.assert_parallel("the build/tree", TREE_PRINTS)
        [generated] = self.folder.rglob("sum_hb.c")
        inputs = self.folder / "src/tree.h", self.folder / "src/sum.c", self.program
        self.assert_regenerates_when_needed(build, generated, *inputs)

    def check_awkward_project(self, generator: str, program: str, *build_options: str) -> None:
        shutil.copytree(Path(__file__).parent / "fixtures/awkward", self.folder / "my project")
        self.configure("my project", "my build", "-G", generator, "-DCMAKE_BUILD_TYPE=Release")
        build = ["cmake", "--build", "my build", JOBS, *build_options]
        self.execute(*build)
        self.assert_parallel(f"my build/{program}", "1024 59049 a 'b' \"c\"\n")
        self.assertNotIn("Transforming", self.execute(*build).stdout)

        self.configure("my project", "my build")
        self.assertNotIn("Transforming", self.execute(*build).stdout)
        self.configure("my project", "my build", "-DCMAKE_C_FLAGS=-DCHANGED")
        self.assertEqual(self.execute(*build).stdout.count("Transforming"), 2)

    def copy_fixture(self, name: str) -> None:
        shutil.copytree(Path(__file__).parent / "fixtures" / name, self.folder / name)

    def build_late_project(self, target: str, *options: str) -> None:
        self.copy_fixture("late")
        self.env["CC"] = "gcc -DIN_COMPILER=1"
        self.configure("late", "build", f"-DPART={target}", *options)
        self.execute("cmake", "--build", "build")
        self.assert_parallel("build/program", "256\n")

    def test_every_flag_arrives(self) -> None:
        self.build_late_project("flags", "-GNinja")
        self.write("late/flags.rsp", "-DIN_RESPONSE_FILE=1 -DCHANGED")
        self.assertIn("Transforming", self.execute("cmake", "--build", "build").stdout)

    def test_build_type_set_after_the_call(self) -> None:
        self.build_late_project("build-type")

    def test_configuration_types_under_makefiles(self) -> None:
        self.build_late_project("configuration-types")

    def test_package_found_in_a_subdirectory_for_its_parent(self) -> None:
        self.build_late_project("subdirectory")

    def test_users_of_exported_libraries(self) -> None:
        self.copy_fixture("exported")
        self.configure("exported", "build", "-GNinja", f"-DCMAKE_INSTALL_PREFIX={self.folder}/made")
        self.execute("cmake", "--build", "build", "--target", "install")
        for kind in "shared", "static":  # only the user of the second finds hbgen's package
            options = f"-Dsums_ROOT={self.folder}/made", f"-DWITH_STATIC={kind == 'static'}"
            self.configure("exported/user", "user", "-GNinja", *options)
            self.execute("cmake", "--build", "user")
            self.assert_parallel(f"user/with_{kind}", TREE_PRINTS)

    def test_launchers(self) -> None:
        project = "project(tree C)\nadd_executable(tree main.c sum.c)\n"
        self.write("src/CMakeLists.txt", f"cmake_minimum_required(VERSION 3.21)\n{project}")
        launchers = [f"-DCMAKE_C_{s}_LAUNCHER={self.program};--cc" for s in ("COMPILER", "LINKER")]
        self.configure("src", "build", "-GNinja", *launchers)
        build = ["cmake", "--build", "build"]
        self.execute(*build)
        self.assert_parallel("build/tree", TREE_PRINTS)
        [compiled] = self.folder.rglob("sum.c.o")
        self.assert_regenerates_when_needed(build, compiled, self.folder / "src/tree.h")

    @long_run
    def test_example_with_make(self) -> None:
        self.check_example("Unix Makefiles")

    def test_example_with_ninja(self) -> None:
        self.check_example("Ninja")

    @long_run
    def test_awkward_project_with_make(self) -> None:
        self.check_awkward_project("Unix Makefiles", "program")

    def test_awkward_project_with_ninja(self) -> None:
        self.check_awkward_project("Ninja", "program")

    @long_run
    def test_awkward_project_with_several_configurations(self) -> None:
        self.check_awkward_project("Ninja Multi-Config", "Release/program", "--config", "Release")
