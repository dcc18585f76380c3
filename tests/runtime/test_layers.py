"""runtime/src points one way: by its includes, and by the symbols that its objects need."""

import graphlib
import pathlib
import re

from harness import SOURCES, RuntimeTest, path_of

LAYERS = ["platform", "memory", "observation", "scheduler", "effects", "strands", "entry"]

# What each module uses. A module is a source and its header, named as in "strands/join".
Uses = dict[str, set[str]]


def module_of(path: str | pathlib.Path) -> str:
    layer, name = pathlib.Path(path).parts[-2:]
    return f"{layer}/{name.split('.')[0]}"


def height_of(module: str) -> int:
    return LAYERS.index(module.split("/")[0])


def faults_in(uses: Uses) -> list[str]:
    faults = [
        f"{user} uses {used}, which is above it"
        for user in sorted(uses)
        for used in sorted(uses[user])
        if height_of(used) > height_of(user)
    ]
    try:
        graphlib.TopologicalSorter({user: uses[user] - {user} for user in uses}).prepare()
    except graphlib.CycleError as error:
        faults.append("a ring: " + ", ".join(sorted(set(error.args[1]))))
    return faults


class Layers(RuntimeTest):
    def includes(self) -> Uses:
        uses: Uses = {}
        for file in SOURCES.rglob("*.[ch]"):
            headers = re.findall(r'^\s*#\s*include\s*"(.*)"', file.read_text(), re.MULTILINE)
            for header in headers:
                self.assertRegex(header, r"^\w+/\w+\.h$", f"{file} must name the layer")
            uses.setdefault(module_of(file), set()).update(map(module_of, headers))
        return uses

    def symbols(self, *options: str) -> list[tuple[str, str]]:
        """Each with the module whose object file lists it."""
        objects = path_of("OBJECTS").split(":")
        self.assertEqual(set(map(module_of, objects)), set(map(module_of, SOURCES.rglob("*.c"))))
        listing = self.succeed("nm", "--portability", "-A", *options, *objects).stdout
        found = re.findall(r"^(.*): (\S+) ", listing, re.MULTILINE)
        return [(name, module_of(file)) for file, name in found]

    def references(self) -> Uses:
        homes = dict(self.symbols("--defined-only", "--extern-only"))
        uses: Uses = {}
        for name, module in self.symbols("--undefined-only"):
            if name in homes:
                uses.setdefault(module, set()).add(homes[name])
        return uses

    def test_every_file_is_in_a_layer(self) -> None:
        folders = {file.parent for file in SOURCES.rglob("*") if file.is_file()}
        self.assertEqual(folders, {SOURCES / layer for layer in LAYERS})

    def test_nothing_points_up_or_round(self) -> None:
        includes, references = self.includes(), self.references()
        for uses in includes, references:
            self.assertIn("scheduler/deque", uses["scheduler/roster"])
        both = {module: used | references.get(module, set()) for module, used in includes.items()}
        self.assertEqual(faults_in(both), [])

    def test_the_check_finds_both_kinds_of_fault(self) -> None:
        upward = {"memory/a": {"strands/b"}}
        self.assertEqual(faults_in(upward), ["memory/a uses strands/b, which is above it"])
        ring = {"memory/a": {"memory/a", "memory/b"}, "memory/b": {"memory/a"}}
        self.assertEqual(faults_in(ring), ["a ring: memory/a, memory/b"])
