"""The project's own suite. Run it, or a part, with `build/bin/pavo-lit test/driver`.

Beyond what share/lit/pavo_lit.py gives:
    %root, %build        the checkout and the build folder
    %hello               a program that prints `hello`
    %cc, %cxx            the target's C and C++ compilers
    %exits N COMMAND     fails unless COMMAND exits with N, and joins its stderr to its stdout
    %flow                prints a program's flow graph, and verifies it after every pass
    %diagnoses FILE      FileCheck that allows no error or warning beyond those FILE expects
    %in-scratch          moves into a new, empty folder
    %unpack              the same, with the files that follow `#--- NAME` lines in the test
Parameters: `gc_stress=N` collects every N allocations, in pavoc and in programs, and `sanitized=1`
says that pavoc was built with sanitizers. Each is also a feature, as are `strace`,
`namespaces` and `attributes` (ACLs and extended ones) where those work.
%pavo-run and %pavo-build verify after every pass, and with `checked=1` use `--check-ownership`.
"""

import pathlib
import shlex
import subprocess
import tempfile

config, lit_config = globals()["config"], globals()["lit_config"]
shipped = pathlib.Path(lit_config.params["pavo"])
tests = pathlib.Path(__file__).resolve().parent
build = shipped.parents[3]

lit_config.params.setdefault("output", str(build / "test"))
checks = ["--verify-each"] + (["--check-ownership"] if lit_config.params.get("checked") else [])
lit_config.params.setdefault("flags", " ".join(checks))
lit_config.load_config(config, str(shipped))

target = next(name for name in config.available_features if name.startswith("target="))
tool_prefix = target.removeprefix("target=").replace("windows-gnu", "w64-mingw32")

config.name = "pavo"
config.environment["XDG_CACHE_HOME"] = str(build / "test/cache")
config.environment["WINEPREFIX"] = str(build / "wine")
config.test_source_root = str(tests)
config.excludes.add("unit")
config.substitutions.insert(0, ("%flow", "%pavoc --emit=flow --verify-each"))
config.substitutions += [
    ("%in-scratch", "rm -rf %t && mkdir %t && cd %t"),
    ("%unpack", "rm -rf %t && split-file %s %t && cd %t"),
    ("%diagnoses", "FileCheck --implicit-check-not=error: --implicit-check-not=warning:"),
    ("%cc", f"{tool_prefix}-gcc -O2 -Wall -Werror"),
    ("%cxx", f"{tool_prefix}-g++ -O2 -Wall -Werror"),
    ("%root", shlex.quote(str(tests.parent))),
    ("%hello", shlex.quote(str(tests / "Inputs/hello.pavo"))),
    ("%exits", shlex.quote(str(tests / "Inputs/exits"))),
    ("%build", shlex.quote(str(build))),
]
# The tests that build the whole project again take minutes, so they run only on request.
if lit_config.params.get("slow"):
    config.available_features.add("slow")
if (tests.parent / ".git").exists():
    config.available_features.add("git-checkout")
if interval := lit_config.params.get("gc_stress"):
    config.environment["PAVO_GC_STRESS"] = interval
    config.available_features.add("gc_stress")
if lit_config.params.get("checked"):
    config.test_format.only_runs_programs = True
if lit_config.params.get("sanitized"):
    config.available_features.add("sanitized")
# A container may forbid tracing and namespaces, and a file system may lack attributes.
with tempfile.NamedTemporaryFile(dir=build) as probe:
    for feature, command in (
            ("strace", ["strace", "true"]),
            ("namespaces", ["unshare", "-rmpf", "--mount-proc", "true"]),
            ("attributes", ["sh", "-c", 'setfacl -m u:0:r "$0" && setfattr -n user.a "$0"',
                            probe.name])):
        if subprocess.run(["env", *command], capture_output=True).returncode == 0:
            config.available_features.add(feature)
