"""-p takes all that a compilation database says about a file, or fails."""

import json

from installed_copy import Case

ANNOTATED = "#include <hbgen.h>\nHB_ITERATIVE int f(int n) { return n ? f(n - 1) : 0; }\n"


class Database(Case):
    def record(self, command: str, condition: str) -> None:
        self.write("é😀.c", f"#if !({condition})\n#error a flag was lost\n#endif\n{ANNOTATED}")
        entry = {"directory": str(self.folder / "build"), "file": "../é😀.c", "command": command}
        self.write("build/compile_commands.json", json.dumps([entry]))

    def assert_seen(self, command: str, condition: str, *options: str) -> None:
        self.record(command, condition)
        self.assertEqual(self.hbgen("-p", "build", "é😀.c", *options).stderr, "")

    def test_beside_a_file_of_fixed_flags(self) -> None:
        self.write("build/compile_flags.txt", "-DA=2\n")
        self.assert_seen("cc -DA=1", "A == 1")

    def test_long_spellings(self) -> None:
        self.write("build/c.h", "#define C 1\n")
        self.write("build/inc/d.h", "#define D 1\n")
        flags = "--define-macro A --define-macro=B --include c.h --include-directory inc"
        flags += " --imacros=d.h -DE --undefine-macro E"
        self.assert_seen(f"gcc {flags}", "A && B && C && D && !E")

    def test_sanitizers(self) -> None:
        on = "__SANITIZE_ADDRESS__ && __has_feature(address_sanitizer)"
        self.assert_seen("gcc -fsanitize=bounds-strict,address", on)
        self.assert_seen("gcc -fsanitize=thread -fno-sanitize=all", "!__SANITIZE_THREAD__")

    def test_response_files(self) -> None:
        self.record("cc @outer", "A")
        said = self.hbgen("-p", "build", "é😀.c", status=1).stderr
        self.assertIn("outer: error: cannot read", said)
        self.write("build/outer", "@inner")
        self.write("build/inner", "-DA")
        self.assert_seen("cc @outer", "A", "-MD", "-o", "out.c")
        self.assertIn("build/inner", self.read("out.d"))

    def test_cross_compilers(self) -> None:
        for compiler in "aarch64-linux-gnu-cc", "icecc aarch64-linux-gnu-gcc":
            self.assert_seen(f"{compiler} -c", "__aarch64__")
        self.assert_seen("aarch64-linux-gnu-clang --target=riscv64-linux-gnu", "__riscv")
