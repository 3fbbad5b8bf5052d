"""The lit configuration for Pavo projects. A project's own lit.cfg.py loads it with

    lit_config.load_config(config, lit_config.params["pavo"])
"""

import os
import sys

sys.path.insert(0, os.path.dirname(__file__))

import pavo_lit  # noqa: E402

pavo_lit.configure(globals()["config"], globals()["lit_config"])
