"""The transformer's includes point one way."""

import graphlib
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2] / "transformer"
# Lowest first. A folder may include only itself and those before it.
STACK = [
    "support",
    "syntax",
    "front",
    "prepare",
    "views",
    "effects",
    "ir",
    "analysis",
    "sharing",
    "optimise",
    "emit",
    "launcher",
    "driver",
]
# In these, a module (a .c with its .h) may not come back to itself through includes either.
WITHOUT_RINGS = {"analysis", "optimise", "emit", "launcher", "driver"}
GENERATED = {"configuration.h"}


def includes() -> list[tuple[Path, Path]]:
    """Each source file, with each of hbgen's headers that it includes."""
    return [
        (source.relative_to(ROOT), Path(header))
        for source in sorted(ROOT.rglob("*.[ch]"))
        for header in re.findall(r'^\s*#\s*include\s*"(.*?)"', source.read_text(), re.MULTILINE)
        if header not in GENERATED
    ]


class Stack(unittest.TestCase):
    def test_every_folder_has_a_place(self) -> None:
        folders = {str(source.parent.relative_to(ROOT)) for source in ROOT.rglob("*.[ch]")}
        self.assertEqual(folders, set(STACK))

    def test_no_file_includes_from_above(self) -> None:
        self.assertTrue(includes())
        for source, header in includes():
            with self.subTest(source=str(source), header=str(header)):
                self.assertIn(str(header.parent), STACK[: STACK.index(str(source.parent)) + 1])

    def test_modules_form_no_ring(self) -> None:
        modules: graphlib.TopologicalSorter[str] = graphlib.TopologicalSorter()
        for source, header in includes():
            if str(source.parent) in WITHOUT_RINGS and source.with_suffix(".h") != header:
                modules.add(str(source.with_suffix("")), str(header.with_suffix("")))
        try:
            modules.prepare()
        except graphlib.CycleError as ring:
            self.fail("a ring of includes: " + " <- ".join(ring.args[1]))

    def test_each_module_has_its_own_header(self) -> None:
        """A header shared by several files would hide a ring of calls between them."""
        for source in sorted(ROOT.rglob("*.c")):
            if source.parent.name in WITHOUT_RINGS and source.name != "main.c":
                with self.subTest(source=source.name):
                    self.assertTrue(source.with_suffix(".h").exists())
