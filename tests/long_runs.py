"""Marks a test that only `./run test --long` runs."""

import os
import unittest

long_run = unittest.skipUnless(os.environ.get("HBGEN_LONG_TESTS") == "ON", "a long run")
