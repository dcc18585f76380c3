"""Each NAME.c here must give NAME.expected. After an intended change, run the tests with
HBGEN_UPDATE_GOLDEN=1 and read the diff."""

import os
import re
import shlex
import subprocess
import unittest
from pathlib import Path

from installed_copy import BUILD, CHECKOUT

HERE = Path(__file__).resolve().parent


def hbgen(arguments: list[str], folder: Path) -> str:
    command = [str(BUILD / "transformer/hbgen"), *arguments]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


class Golden(unittest.TestCase):
    maxDiff = None

    def test_each_input_gives_its_expected_output(self) -> None:
        sources = sorted(HERE.glob("*.c"))
        self.assertTrue(sources)
        for source in sources:
            with self.subTest(source.name):
                options = re.findall(r"^// options: (.*)", source.read_text(), re.M)
                output = hbgen([*shlex.split(" ".join(options)), source.name], HERE)
                expected = source.with_suffix(".expected")
                if os.environ.get("HBGEN_UPDATE_GOLDEN"):
                    expected.write_text(output)
                self.assertEqual(output, expected.read_text())

    def test_the_manual_lists_real_output(self) -> None:
        """A listing follows a comment that gives its command; `...` stands for lines left out."""
        pattern = re.compile(r"^<!-- hbgen (.*) -->\n```\w*\n((?s:.*?))^```", re.M)
        pages = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").glob("*.md"))]
        listings = [found for page in pages for found in pattern.findall(page.read_text())]
        self.assertTrue(listings)
        for arguments, listing in listings:
            with self.subTest(arguments):
                rest = hbgen(shlex.split(arguments), CHECKOUT)
                for excerpt in filter(None, re.split(r"^ *\.\.\.\n", listing, flags=re.M)):
                    self.assertIn(excerpt, rest)
                    rest = rest[rest.index(excerpt) + len(excerpt):]
