"""As examples/wordfreq.pavo, for ASCII text."""
import collections
import pathlib
import re
import sys

text = pathlib.Path(sys.argv[1]).read_text(encoding="utf-8")
counts = collections.Counter(re.findall("[a-z]+", text.lower()))
for word, count in sorted(counts.items(), key=lambda entry: (-entry[1], entry[0]))[:10]:
    print(count, word)
