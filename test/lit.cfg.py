"""The project's own suite. Run it, or a part, with `build/bin/pavo-lit test/driver`.

Beyond what share/lit/pavo_lit.py gives, %root is the checkout and %build the build folder.
"""

import pathlib
import shlex

config, lit_config = globals()["config"], globals()["lit_config"]
shipped = pathlib.Path(lit_config.params["pavo"])
tests = pathlib.Path(__file__).resolve().parent
build = shipped.parents[3]

lit_config.params.setdefault("output", str(build / "test"))
lit_config.load_config(config, str(shipped))

config.name = "pavo"
config.test_source_root = str(tests)
config.excludes.add("unit")
config.substitutions += [
    ("%root", shlex.quote(str(tests.parent))),
    ("%build", shlex.quote(str(build))),
]
# The tests that build the whole project again take minutes, so they run only on request.
if lit_config.params.get("slow"):
    config.available_features.add("slow")
