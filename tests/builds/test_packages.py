"""The .deb, the tarball and the libraries in them."""

import re

from installed_copy import BUILD, COUNT, COUNT_PRINTS, Case
from long_runs import long_run


class Packages(Case):
    def pack(self, generator: str, pattern: str) -> str:
        config = BUILD / "CPackConfig.cmake"
        self.execute("cpack", "--config", config, "-G", generator, "-B", self.folder)
        [package] = self.folder.glob(pattern)
        return package.name

    def assert_stands_alone(self) -> None:
        """It works with no program on the PATH, and reads its own copies of the headers."""
        self.write("a.c", COUNT)
        link = self.folder / "link-to-hbgen"
        link.symlink_to(self.program)
        self.execute(link, "a.c", "-o", "out.c", "-MD", env={"PATH": "/nonexistent"})
        headers = self.read("out.d").replace("\\ ", " ")
        self.assertIn(f"{self.prefix}/include/hbgen.h", headers)
        self.assertIn(f"{self.prefix}/share/hbgen/clang/include/stddef.h", headers)

        lib = self.prefix / "lib"
        flags = [f"-I{self.prefix}/include", f"-L{lib}", f"-Wl,-rpath,{lib}"]
        self.execute("cc", "-O2", "out.c", *flags, "-lhbrt", "-pthread", "-o", "shared")
        self.assertIn("libhbrt.so.", self.execute("readelf", "-d", "shared").stdout)
        self.assert_parallel("shared", COUNT_PRINTS)
        self.compile("out.c")
        self.assert_parallel("program", COUNT_PRINTS)

    def test_tarball_can_be_moved(self) -> None:
        tarball = self.pack("TGZ", "*.tar.gz")
        self.execute("tar", "xf", tarball)
        unpacked = self.folder / tarball.removesuffix(".tar.gz")
        self.prefix = unpacked.rename(self.folder / "new home")
        self.assert_stands_alone()

    @long_run
    def test_deb(self) -> None:
        deb = self.pack("DEB", "*.deb")
        depends = self.execute("dpkg-deb", "--field", deb, "Depends").stdout
        [libclang] = re.findall(r"libclang (\d+)", self.hbgen("--version").stdout)
        self.assertEqual(re.findall(r"[^ ,]*clang[^\s,]*", depends), [f"libclang1-{libclang}"])
        self.assertIn("libc6-dev", depends)
        self.execute("dpkg-deb", "--extract", deb, "root")
        self.prefix = self.folder / "root/usr"
        self.assert_stands_alone()

    def test_shared_runtime_has_a_soname_and_exports_what_the_headers_declare(self) -> None:
        library = self.prefix / "lib/libhbrt.so"
        dynamic_section = self.execute("readelf", "-d", library).stdout
        self.assertRegex(dynamic_section, r"soname: \[libhbrt\.so\.\d+\]")
        exported = self.execute("nm", "-D", "--defined-only", "-j", library).stdout.split()
        headers = "".join(path.read_text() for path in (self.prefix / "include").rglob("*.h"))
        self.assertNotEqual(exported, [])
        self.assertEqual(set(exported) - set(re.findall(r"\bhbrt_\w+", headers)), set())

    def test_static_runtime_keeps_to_its_prefix(self) -> None:
        listing = self.execute("nm", "-g", "--defined-only", "-j", self.prefix / "lib/libhbrt.a")
        self.assertEqual([s for s in listing.stdout.split() if not s.startswith("hbrt_")], [])

    def test_header_works_from_cplusplus(self) -> None:
        self.write("a.cpp", COUNT.replace("return 0;", "HB_FOR (int i = 0; i < 2; i++) HB_SYNC;"))
        for compiler in "g++", "clang++-19":
            self.compile("-Wall", "-Wextra", "-Wpedantic", "-Werror", "a.cpp", compiler=compiler)
            self.assertEqual(self.execute("./program").stdout, COUNT_PRINTS)
