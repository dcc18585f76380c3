"""The output is written whole or not at all, and the depfile says what it came from."""

import os
import resource
import signal

from installed_copy import COUNT, Case

NOBODY = {"user": 65534} if os.geteuid() == 0 else {}  # root may write anywhere


class OutputFiles(Case):
    def setUp(self) -> None:
        super().setUp()
        self.source = '#include "a.h"\n' + COUNT
        self.write("a.c", self.source)
        self.write("a.h", "// a header\n")
        self.output = self.write("out.c", "previous")
        self.write("out.d", "previous")

    def assert_nothing_changed(self) -> None:
        found = {path.name: path.read_text() for path in self.folder.iterdir()}
        inputs = {"a.c": self.source, "a.h": "// a header\n"}
        self.assertEqual(found, inputs | {"out.c": "previous", "out.d": "previous"})

    def with_injected(self, fault: str, status: int) -> str:
        """Runs hbgen with a fault at its second write: the depfile is done, the code is not."""
        strace = ["strace", "-o", os.devnull, "-e", f"inject=write:{fault}:when=2"]
        command = [self.program, "a.c", "-MD", "-o", "out.c"]
        return self.execute(*strace, *command, status=status).stderr

    def test_bad_input(self) -> None:
        self.hbgen("a.c", "-MD", "-o", "out.c", "-Dcount=1", status=1)
        self.assert_nothing_changed()

    def test_full_disk(self) -> None:
        self.assertIn("'out.c': No space left on device", self.with_injected("error=ENOSPC", 1))
        self.assert_nothing_changed()

    def test_interrupt(self) -> None:
        for interrupt in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            self.with_injected(f"signal={interrupt.name}", -interrupt)
            self.assert_nothing_changed()

    def test_limit_on_file_size(self) -> None:
        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        result = self.hbgen("a.c", "-o", "out.c", status=1, preexec_fn=limit)
        self.assertIn("File too large", result.stderr)
        self.assert_nothing_changed()

    def test_full_standard_output(self) -> None:
        with open("/dev/full", "wb") as full:
            self.assertIn("standard output", self.hbgen("a.c", status=1, stdout=full).stderr)

    def test_read_only_file_or_folder(self) -> None:
        for file_mode, folder_mode in (0o444, 0o777), (0o666, 0o555):
            self.output.chmod(file_mode)
            self.folder.chmod(folder_mode)
            result = self.hbgen("a.c", "-o", "out.c", status=1, **NOBODY)
            self.folder.chmod(0o755)
            self.assertIn("cannot write 'out.c': Permission denied", result.stderr)
            self.assert_nothing_changed()

    def test_missing_folder(self) -> None:
        for paths in ["-o", "absent/out.c", "-MF", "out.d"], ["-o", "out.c", "-MF", "absent/out.d"]:
            self.assertIn("cannot write 'absent/", self.hbgen("a.c", *paths, status=1).stderr)
            self.assert_nothing_changed()

    def test_never_over_an_input(self) -> None:
        link = self.folder / "link.c"
        for make_link in link.symlink_to, link.hardlink_to:
            make_link(self.folder / "a.c")
            self.hbgen("a.c", "-o", link, status=2)
            link.unlink()
        self.hbgen("a.c", "-o", "./a.c", status=2)
        self.hbgen("a.c", "-o", "out.c", "-MF", "a.c", status=2)
        self.assertIn("a.h', which is an input", self.hbgen("a.c", "-o", "a.h", status=1).stderr)
        with open(self.folder / "a.c", "ab") as source:
            self.hbgen("a.c", status=1, stdout=source)
        self.assert_nothing_changed()

    def test_links_modes_and_devices_are_kept(self) -> None:
        self.output.chmod(0o640)
        (self.folder / "link.c").symlink_to("out.c")
        self.hbgen("a.c", "-o", "link.c")
        self.assertTrue((self.folder / "link.c").is_symlink())
        self.assertEqual(self.output.stat().st_mode & 0o777, 0o640)
        self.assertEqual(self.hbgen("a.c", "-o", "/dev/stdout").stdout, self.read("out.c"))
        self.hbgen("a.c", "-o", "new.c", umask=0o022)
        self.assertEqual((self.folder / "new.c").stat().st_mode & 0o777, 0o644)

    def test_make_reads_odd_paths_from_the_depfile(self) -> None:
        self.write("Makefile", "include out.d\nout.c:\n\t@echo stale\n")
        for folder in "two words", "it's", 'say "so"', "$5 #1":
            with self.subTest(folder):
                header = self.write(f"{folder}/a.h", "")
                self.hbgen(self.write(f"{folder}/a.c", self.source), "-o", "out.c", "-MD", "-MP")
                self.execute("make", "-q", "out.c")
                os.utime(header, (0, self.output.stat().st_mtime + 1))
                self.execute("make", "-q", "out.c", status=1)
                header.unlink()
                self.assertEqual(self.execute("make", "out.c").stdout, "stale\n")
