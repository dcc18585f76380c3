"""The transformer's includes point one way."""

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
    "effects",
    "ir",
    "analysis",
    "optimise",
    "emit",
    "driver",
]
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
