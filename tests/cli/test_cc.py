"""hbgen --cc COMPILER: all is as with the compiler alone, but the program is transformed."""

import os
import re
import signal
import subprocess
from typing import Any

from installed_copy import BUILD, CHECKOUT, COUNT, COUNT_PRINTS, Case, Result, Word

COMPILERS = "gcc", "clang-19"
FUNCTION, MAIN = COUNT.split("int main")
MAIN = "#include <stdio.h>\nlong count(int);\nint main" + MAIN
PLAIN = "int down(int n) { return n ? down(n - 1) + 1 : 0; }\n"
NESTED = "int outer(int n) { int inner(void) { return n; } return inner(); }\n"


class LauncherCase(Case):
    def setUp(self) -> None:
        super().setUp()
        self.scratch = self.folder / "temporary files"
        self.scratch.mkdir()
        self.env["TMPDIR"] = str(self.scratch)
        self.write("src/count.c", '#include "count.h"\n' + FUNCTION)
        self.write("src/count.h", "long count(int);\n")
        self.write("main.c", MAIN)

    def cc(self, *command: Word, before: tuple[str, ...] = (), **options: Any) -> Result:
        result = self.hbgen(*before, "--cc", *command, **options)
        self.assertEqual(list(self.scratch.iterdir()), [])
        return result

    def alone(self, *command: Word, **options: Any) -> Result:
        return self.execute(*command, "-isystem", self.prefix / "include", **options)

    def script(self, name: str, text: str) -> Word:
        path = self.write(name, f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)
        return path

    def is_transformed(self, name: str) -> bool:
        return "hbrt_call" in self.read(name)


class Commands(LauncherCase):
    def test_compiles_and_links_in_one_command(self) -> None:
        for compiler in COMPILERS:
            result = self.cc(compiler, "-Wall", "-Werror", "main.c", "-x", "c", "src/count.c")
            self.assertEqual(result.stdout + result.stderr, "")
            self.assert_parallel("a.out", COUNT_PRINTS)

    def test_several_sources_then_each_kind_of_link(self) -> None:
        self.cc("gcc", "-c", "-fPIC", "src/count.c", "main.c")
        self.cc("gcc", "-r", "count.o", "-o", "part.o")
        self.cc("gcc", "-shared", "-Wl,-z,defs", "part.o", "-o", "libcount.so")
        self.assertNotIn("hbrt", self.execute("nm", "-D", "libcount.so").stdout)
        for link in "-static part.o", "-static -lhbrt part.o", "./libcount.so", "part.o -lhbrt":
            self.cc("gcc", "main.o", *link.split())
            self.assert_parallel("a.out", COUNT_PRINTS)
        self.assertIn("libhbrt.so", self.execute("readelf", "-d", "a.out").stdout)

    def test_assembly_and_preprocessed_text(self) -> None:
        self.cc("gcc", "-S", "src/count.c")
        self.assertTrue(self.is_transformed("count.s"))
        for compiler in COMPILERS:
            text = self.cc(compiler, "-E", "src/count.c").stdout
            self.cc(compiler, "-E", "src/count.c", "-o", "count.i")
            self.assertEqual(self.read("count.i"), text)
            names = set(re.findall(r'^# \d+ "(.*count\.[ch])"', text, re.M))
            self.assertEqual(names, {"src/count.c", "src/count.h"})
        self.cc("clang-19", "count.i", "main.c")
        self.assert_parallel("a.out", COUNT_PRINTS)

    def test_response_files_and_separate_values(self) -> None:
        self.write("a b.txt", "#if A != '\"'\n#error\n#endif\n" + COUNT)
        self.write("inner", r"-D A=\'\"\' -x c 'a b.txt'")
        self.write("outer", "@inner -o main.c")
        self.cc("gcc", "@outer")
        self.assert_parallel("main.c", COUNT_PRINTS)

    def test_standard_input_and_pipes(self) -> None:
        for name in "-", "/dev/stdin":
            self.cc("gcc", "-x", "c", name, input=COUNT)
            self.assert_parallel("a.out", COUNT_PRINTS)
            self.assertIn("6 * 7", self.cc("gcc", "-E", "-xc", name, "-DA=6", input="A * 7").stdout)
        self.assertIn("hbrt_call", self.cc("gcc", "-E", "-", input=COUNT).stdout)

    def test_options_serve_a_whole_project(self) -> None:
        self.write("down.c", PLAIN)
        for options in ("--iterative-all",), ("--iterative", "down"):
            result = self.cc("gcc", "-c", "down.c", "main.c", before=(*options, "-Werror"))
            self.assertEqual(result.stderr, "")
            self.assertEqual([self.is_transformed(o) for o in ("down.o", "main.o")], [True, False])
        self.assertIn("count", self.cc("gcc", "-c", "src/count.c", before=("--explain",)).stdout)

    def test_annotation_may_hide_in_any_header(self) -> None:
        self.write("inc/deep.h", "#include <hbgen.h>\nHB_ITERATIVE int down(int);\n")
        self.write("inc/api.h", '#include "deep.h"\n')
        routes = {"#include <api.h>": "-w", "# include H": "-DH=<api.h>", "": "--include=api.h"}
        for first_line, flag in routes.items():
            self.write("down.c", f"{first_line}\n{PLAIN}")
            self.cc("gcc", "-c", "down.c", "-Iinc", flag)
            self.assertTrue(self.is_transformed("down.o"), first_line)

    def test_generated_file_is_not_transformed_again(self) -> None:
        result = self.cc(self.program, "--cc", "gcc", "src/count.c", "main.c")
        self.assertEqual(result.stderr, "")
        self.assert_parallel("a.out", COUNT_PRINTS)

    def test_cross_compiler_under_any_name(self) -> None:
        cross = self.script("cross", 'exec aarch64-linux-gnu-gcc "$@"')
        self.write("a.c", f"#ifdef __aarch64__\n{COUNT}#endif\n")
        self.cc(cross, "-c", "a.c")
        self.assertTrue(self.is_transformed("a.o"))
        self.assertIn("no libhbrt.a for this target", self.cc(cross, "a.o", status=1).stderr)
        # A stand-in for the runtime, which takes too long to build.
        needed = re.findall(r"hbrt_\w+", self.execute("nm", "-u", "a.o").stdout)
        self.write("names.c", "".join(f"void {name}(void) {{}}\n" for name in needed))
        self.execute(cross, "-c", "names.c")
        self.execute("aarch64-linux-gnu-ar", "rcs", "libhbrt.a", "names.o")
        self.cc(cross, "a.o", "-L.")

    def test_works_before_it_is_installed(self) -> None:
        self.execute(BUILD / "transformer/hbgen", "--cc", "gcc", CHECKOUT / "examples/queens.c")

    def test_bad_usage(self) -> None:
        for arguments in ["--cc"], ["--cc", "-w", "gcc"], ["-o", "x", "--cc", "gcc"]:
            self.assertIn("'--cc'", self.hbgen(*arguments, status=2).stderr)
        self.assertIn("cannot run 'absent'", self.cc("absent", "src/count.c", status=127).stderr)


class Untouched(LauncherCase):
    def test_the_compiler_gets_the_very_words_and_libclang_is_not_loaded(self) -> None:
        self.write("flags", "-O2")
        echo = self.script("echo", 'echo "$@"')
        result = self.cc(echo, "-c", "main.c", "@flags", env={"LD_DEBUG": "files"})
        self.assertEqual(result.stdout, "-c main.c @flags\n")
        self.assertIn("libc.so", result.stderr)
        self.assertNotIn("libclang", result.stderr)

    def test_program_is_the_same_bytes(self) -> None:
        self.write("a.c", PLAIN + "int main(void) { return down(0); }\n")
        self.cc("gcc", "-g", "a.c", "-o", "with")
        self.execute("gcc", "-g", "a.c", "-o", "without")
        self.execute("cmp", "with", "without")

    def test_probes_get_the_compilers_answer(self) -> None:
        self.write("broken.c", COUNT + "int broken = ;\n")
        self.write("cos.c", "char cos(); int main(void) { return cos(); }\n")
        for status, command in [
            (0, "--version src/count.c"),
            (0, "-v"),
            (1, "-qversion"),
            (0, "-dM -E -x c /dev/null"),
            (0, "-MM src/count.c"),
            (0, "src/count.h"),
            (1, "-c broken.c"),
            (1, "-c absent.c"),
            (1, "-c @absent"),
            (1, "-w cos.c -Wl,--no-demangle -o cos"),
        ]:
            with self.subTest(command):
                got = self.cc("gcc", *command.split(), before=("--iterative-all",), status=status)
                expected = self.alone("gcc", *command.split(), status=status)
                self.assertEqual(got.stdout, expected.stdout)
                self.assertEqual(*(re.sub(r"cc\w+\.o", "", r.stderr) for r in (got, expected)))
        self.assertIn("missing filename", self.cc("gcc", "src/count.c", "-o", status=1).stderr)

    def test_annotated_cplusplus_draws_a_warning(self) -> None:
        self.write("a.cpp", "#include <hbgen.h>\nHB_PARALLEL long count(int);\nvoid f() {}\n")
        self.assertEqual(self.cc("g++", "-c", "a.cpp").stderr, "")
        self.assertIn("not compiled as C", self.cc("g++", "-c", "src/count.c").stderr)

    def test_code_that_only_gcc_reads(self) -> None:
        self.write("api.h", "#include <hbgen.h>\nHB_ITERATIVE int down(int);\n")
        self.write("a.c", '#include "api.h"\n' + NESTED)
        self.assertEqual(self.cc("gcc", "-c", "a.c").stderr, "")
        said = self.cc("gcc", "-c", "a.c", before=("--iterative-all",)).stderr
        self.assertIn("a.c: warning: this file is compiled as it is", said)
        self.write("b.c", '#include "api.h"\n' + NESTED + PLAIN)
        self.assertRegex(self.cc("gcc", "-c", "b.c", status=1).stderr, r"b\.c:2:\d+: error: ")
        self.assertFalse((self.folder / "b.o").exists())


class Names(LauncherCase):
    def test_depfiles_name_the_source(self) -> None:
        def rules(path: str) -> list[str]:
            words = self.read(path).replace("\\\n", " ").split()
            (self.folder / path).unlink()
            return words

        for compiler, path, flags in [
            ("gcc", "count.d", "-c -MMD -MP"),
            ("gcc", "a-count.d", "-MMD -shared -fPIC"),
            ("gcc", "src/x.d", "-c -MMD -o src/x.o"),
            ("gcc", "deps", "-c -MMD -MT t.c -MF deps"),
            ("gcc", "deps", "-c -Wp,-MMD,deps"),
            ("clang-19", "src/x.d", "-c -MMD -MP -o src/x.o"),
            ("clang-19", "deps", "-c -Wp,-MMD,deps"),
        ]:
            with self.subTest(compiler=compiler, flags=flags):
                self.cc(compiler, "./src/count.c", *flags.split())
                got = rules(path)
                self.alone(compiler, "./src/count.c", *flags.split())
                self.assertEqual(got, rules(path))

    def test_each_file_finds_the_headers_that_it_did(self) -> None:
        self.write("inc/library.h", '#include "config.h"\n')
        self.write("inc/config.h", "#define LIBRARY 1\n")
        self.write("top.h", "")
        for folder in "one", "two":
            self.write(f"{folder}/config.h", f"#define OWN_{folder} 1\n")
            self.write(f"{folder}/computed.h", f"#define COMPUTED_{folder} 1\n")
            source = f"""
                #include <library.h>
                #include "config.h"
                #include "../top.h"
                #define NAME "computed.h"
                #include NAME
                #if !(LIBRARY && OWN_{folder} && COMPUTED_{folder} && __has_include("computed.h"))
                #error the wrong header
                #endif
            """
            self.write(f"{folder}/a.c", source + FUNCTION.replace("count", folder))
        self.cc("gcc", "-Iinc", "one/a.c", "two/a.c", "src/count.c", "main.c")

    def test_macros_and_debugging_information(self) -> None:
        self.write("s p/where.h", "static const char *header = __FILE__;\n")
        prints = 'printf("%s %s %s %s", header, __FILE__, __BASE_FILE__, __TIMESTAMP__);'
        source = self.write("s p/a.c", f'#include "where.h"\n{FUNCTION}int main() {{ {prints} }}')
        os.utime(source, (10**9, 10**9))
        for compiler in COMPILERS:
            for words in ["s p/a.c"], [source, f"-ffile-prefix-map={self.folder}=/mapped"]:
                with self.subTest(compiler=compiler, words=words):
                    self.cc(compiler, "-g", *words, "-o", "with")
                    self.alone(compiler, "-g", *words, "-o", "without")
                    expected = self.execute("./without").stdout
                    self.assertEqual(self.execute("./with").stdout, expected)
                    self.assertNotIn("temporary files", self.read("with"))

    def test_messages_and_status_of_a_transformed_file(self) -> None:
        self.write("src/a.c", FUNCTION + "static int unused;\n")
        command = "gcc", "-c", "-Wall", "-Werror", "src/a.c"
        self.assertEqual(self.cc(*command, status=1).stderr, self.alone(*command, status=1).stderr)
        self.cc(self.script("fails", "exit 42"), "-c", "src/a.c", status=42)


class Signals(LauncherCase):
    def test_an_interrupt_reaches_the_compiler_and_leaves_nothing(self) -> None:
        slow = self.script("slow", '[ "$1" = -c ] && echo $$ && exec sleep 600')
        for interrupt in signal.SIGTERM, signal.SIGHUP, signal.SIGINT:
            with subprocess.Popen(
                [self.program, "--cc", slow, "-c", "src/count.c"],
                cwd=self.folder,
                env=self.env,
                stdout=subprocess.PIPE,
                preexec_fn=lambda: signal.signal(interrupt, signal.SIG_DFL),
            ) as process:
                assert process.stdout
                compiler = int(process.stdout.readline())
                self.assertNotEqual(list(self.scratch.iterdir()), [])
                process.send_signal(interrupt)
                self.assertEqual(process.wait(timeout=60), -interrupt)
            self.assertEqual(list(self.scratch.iterdir()), [])
            self.assertFalse(os.path.exists(f"/proc/{compiler}"))

    def test_the_compilers_crash_comes_through(self) -> None:
        self.cc(self.script("dies", "kill -9 $$"), "-c", "src/count.c", status=-signal.SIGKILL)
