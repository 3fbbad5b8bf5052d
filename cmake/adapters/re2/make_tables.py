"""usage: make_tables.py RE2-TREE UNICODE-DATA OUTPUT

Runs RE2's three generators of tables, on local data files where they would download them.
"""
import contextlib
import functools
import importlib
import io
import pathlib
import runpy
import subprocess
import sys
import types

tree, data, output = map(pathlib.Path, sys.argv[1:])
scripts = tree / "re2"

# They import this only to download.
sys.modules["six.moves"] = types.ModuleType("six.moves")
setattr(sys.modules["six.moves"], "urllib", None)
sys.path.insert(0, str(scripts))
reader = importlib.import_module("unicode")
for name in ("CaseGroups", "Categories", "Scripts"):
    setattr(reader, name, functools.partial(getattr(reader, name), str(data)))

with contextlib.redirect_stdout(io.StringIO()) as tables:
    print(subprocess.check_output(["perl", str(scripts / "make_perl_groups.pl")], text=True))
    for name in ("make_unicode_casefold.py", "make_unicode_groups.py"):
        runpy.run_path(str(scripts / name), run_name="__main__")
output.write_text(tables.getvalue(), encoding="ascii")
