"""The HB_* variables, and the lines and files that they ask for."""

import json
import os
import re
from typing import Any

from harness import HERE, RuntimeTest, path_of

PROBE = path_of("PROBE")

NOT_NUMBERS = ["junk", "-1", "+1", " 2", "2 ", "1.5", "0x10", "9" * 30, "two\nlines", "%s" * 300]
JUNK = {
    "HB_WORKERS": ["0", "4097", "2k"],
    "HB_BEAT": ["0", "0us", "us", "5s", "100 us", "100usx", "9" * 17 + "ms"],
    "HB_MAX_STACK": ["0", "M", "64Q", "64MM", "9" * 12 + "G"],
    "HB_STATS": ["2", "yes"],
    "HB_PROFILE": ["2", "yes"],
}


class Variables(RuntimeTest):
    def stats(self, mode: str, **variables: str) -> dict[str, int]:
        return self.parse_stats(self.succeed(PROBE, mode, HB_STATS="1", **variables).stderr)

    def test_silent_by_default(self) -> None:
        for value in "", "0":
            result = self.succeed(PROBE, "tree", HB_STATS=value, HB_PROFILE=value, HB_BEAT="")
            self.assertEqual(result.stderr, "")

    def test_counted_beats_promote_even_on_one_worker(self) -> None:
        every = self.stats("tree", HB_WORKERS="1", HB_BEAT="1")
        self.assertEqual((every["workers"], every["steals"]), (1, 0))
        self.assertGreater(every["promotions"], 1000)
        self.assertGreater(every["peak_frame_bytes"], 0)
        seldom = self.stats("tree", HB_WORKERS="1", HB_BEAT="1000")
        self.assertTrue(0 < seldom["promotions"] <= seldom["beats"] < every["beats"] / 10)

    def test_timed_beats(self) -> None:
        self.assertGreater(self.stats("meet", HB_WORKERS="2", HB_BEAT="500us")["steals"], 0)
        self.assertEqual(self.stats("tree", HB_WORKERS="2", HB_BEAT="600000ms")["beats"], 0)

    def test_functions_override_variables(self) -> None:
        result = self.succeed(PROBE, "override", HB_WORKERS="7", HB_BEAT="600000ms", HB_STATS="0")
        stats = self.parse_stats(result.stderr)
        self.assertEqual(stats["workers"], 3)
        self.assertGreater(stats["promotions"], 1000)

    def test_junk_gets_one_line_and_the_default(self) -> None:
        default_workers = self.stats("tree")["workers"]
        for name, values in JUNK.items():
            for value in NOT_NUMBERS + values:
                with self.subTest(name=name, value=value):
                    result = self.succeed(PROBE, "tree", **{"HB_STATS": "1", name: value})
                    complaint, *rest = result.stderr.splitlines(keepends=True)
                    self.assertRegex(complaint, f"^hbgen: ignoring {name}=.*: expected .*\n")
                    if name == "HB_STATS":
                        self.assertEqual(rest, [])
                    else:
                        stats = self.parse_stats("".join(rest))
                        self.assertEqual(stats["workers"], default_workers)

    def test_openmp_binding_leaves_the_default_alone(self) -> None:
        """GNU's OpenMP pins the main thread before the program starts."""
        openmp = ["-Wl,--no-as-needed", "-l:libgomp.so.1"]
        sources = [HERE / "programs" / "probe.c", path_of("STATIC")]
        probe = self.build(path_of("CC"), "probe", *sources, *openmp)
        bound = self.succeed(probe, "tree", HB_STATS="1", OMP_PROC_BIND="true").stderr
        self.assertEqual(self.parse_stats(bound)["workers"], self.stats("tree")["workers"])
        first = min(os.sched_getaffinity(0))
        confined = ["taskset", "-c", first, probe, "tree"]
        bound = self.succeed(*confined, HB_STATS="1", OMP_PROC_BIND="true").stderr
        self.assertEqual(self.parse_stats(bound)["workers"], 1)

    def test_profile_line(self) -> None:
        said = self.succeed(PROBE, "tree", HB_PROFILE="1", HB_BEAT="100").stderr
        match = re.fullmatch(r"hbgen: work_us=(\d+) span_us=(\d+) parallelism=(\d+\.\d)\n", said)
        if match is None:
            self.fail(said)
        work, span, parallelism = map(float, match.groups())
        self.assertTrue(0 < span < work)
        self.assertAlmostEqual(parallelism, work / span, delta=0.06 + parallelism / span)

    def read_trace(self) -> list[dict[str, Any]]:
        return list(json.loads((self.folder / "trace.json").read_text())["traceEvents"])

    def test_trace_agrees_with_the_statistics(self) -> None:
        for mode, beat in ("meet", "100us"), ("tree", "20"):
            stats = self.stats(mode, HB_TRACE="trace.json", HB_WORKERS="3", HB_BEAT=beat)
            events = self.read_trace()
            names = [event["name"] for event in events]
            self.assertEqual(names.count("promote"), stats["promotions"])
            self.assertEqual(names.count("steal"), stats["steals"])
            tasks = [event for event in events if event.get("cat") == "task"]
            self.assertGreaterEqual(len(tasks), stats["promotions"])
            self.assertTrue(all(task["name"].startswith("hash_") for task in tasks))
            named = {event["tid"] for event in events if event["name"] == "thread_name"}
            self.assertLessEqual({task["tid"] for task in tasks}, named)

    def test_trace_by_function(self) -> None:
        self.succeed(PROBE, "set-trace", HB_WORKERS="2")
        slices = [event for event in self.read_trace() if event.get("cat") in ("call", "task")]
        self.assertEqual({event["name"] for event in slices}, {"hash_leaves"})
        self.assertEqual(len({event["tid"] for event in slices}), 2)

    def test_unwritable_trace_gets_one_line(self) -> None:
        for path in "no/such/folder/trace.json", "/dev/full":
            said = self.succeed(PROBE, "tree", HB_TRACE=path, HB_BEAT="20").stderr
            self.assertRegex(said, r"\Ahbgen: .*(HB_TRACE|trace).*\n\Z")
