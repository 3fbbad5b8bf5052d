"""How long pavoc takes, and what the smallest program costs."""
import json
import subprocess

from .measure import Bench, Command, measure, print_header, print_ratio, print_row, run_once

HELLO_PAVO = '(println "Hello, world")\n'
HELLO_C = '#include <stdio.h>\nint main(void) { puts("Hello, world"); }\n'

# Ten lines each, that do the same. Every function is called from two places, on unknown input.
UNIT_PAVO = """(defn step{k} [a n]
  (def :mut total {k})
  (for-range i 0 n
    (def x (arr-get a i))
    (if (< x {k})
      (set! total (+ total (* x 3)))
      (set! total (- total (/ x 7)))))
  (if (> total 1000) (step{before} a (- n 1)) (% total 97)))
(set! sum (+ sum (step{k} input (arr-count input))))

"""
UNIT_C = """long step{k}(const long* a, long n) {{
  long total = {k};
  for (long i = 0; i < n; ++i) {{
    long x = a[i];
    if (x < {k}) total += x * 3;
    else total -= x / 7;
  }}
  return total > 1000 ? step{before}(a, n - 1) : total % 97;
}}
"""


def units(template: str, lines: int) -> str:
    return "".join(template.format(k=k, before=k - 1) for k in range(1, lines // 10 + 1))


def pavo_of(lines: int) -> str:
    return ("(def input (arr-repeat (arr-count args) 5))\n(def :mut sum 0)\n"
            "(defn step0 [_ n] n)\n"
            f"{units(UNIT_PAVO, lines)}(println sum)\n")


def c_of(lines: int) -> str:
    calls = "".join(f"  sum += step{k}(input, n);\n" for k in range(1, lines // 10 + 1))
    return ("#include <stdio.h>\nlong input[99];\nlong step0(const long* a, long n) { return n; }\n"
            f"{units(UNIT_C, lines)}int main(int n, char** v) {{\n  long sum = 0;\n{calls}"
            '  printf("%ld\\n", sum);\n}\n')


def compilation(bench: Bench, name: str, text: str, level: str = "-O2") -> Command:
    """Saves a source, and gives the command that compiles it."""
    path = bench.folder / name
    path.write_text(text)
    compiler = ["clang-19", "-static"] if path.suffix == ".c" else [str(bench.pavoc), "--no-cache"]
    return [*compiler, level, path, "-o", bench.folder / f"{name}.out"]


def compile_times(bench: Bench) -> None:
    literal = f"(println (arr-get [{' '.join(map(str, range(50_000)))}] (arr-count args)))\n"
    forms = "(def v0 (arr-count args))\n" + "".join(
        f"(def v{k} (+ v{k - 1} {k}))\n" if k % 2
        else f'(def v{k} (str-count (str "v" v{k - 1})))\n'
        for k in range(1, 10_000)) + "(println v9999)\n"
    hello, hello_c, long_literal, many_forms = (each.seconds for each in measure([
        compilation(bench, "hello.pavo", HELLO_PAVO),
        compilation(bench, "hello.c", HELLO_C),
        compilation(bench, "literal.pavo", literal),
        compilation(bench, "forms.pavo", forms)], 5 * bench.runs))
    medium, medium_c, unoptimised, large = (each.seconds for each in measure([
        compilation(bench, "medium.pavo", pavo_of(5000)),
        compilation(bench, "medium.c", c_of(5000)),
        compilation(bench, "medium.pavo", pavo_of(5000), "-O0"),
        compilation(bench, "large.pavo", pavo_of(50_000))], bench.runs))
    print_header("compiling", "time", "beside", "time", "ratio")
    print_ratio("hello world", hello, "clang -O2 -static", hello_c)
    print_ratio("5,000 lines", medium, "clang -O2, like C", medium_c)
    print_ratio("5,000 lines at -O0", unoptimised, "-O2", medium)
    print_ratio("50,000 lines", large, "5,000 lines", medium)
    print_ratio("a 50,000-item literal", long_literal, "hello world", hello)
    print_ratio("10,000 toplevel forms", many_forms, "hello world", hello)


def start_up(bench: Bench) -> None:
    run_once(compilation(bench, "hello.pavo", HELLO_PAVO))
    run_once(compilation(bench, "empty.c", "int main(void) { return 0; }\n"))
    names = ["hello.pavo.out", "empty.c.out"]
    subprocess.run(["hyperfine", "--shell=none", "--warmup=100", "--runs=2000",
                    "--export-json=times.json", *(f"./{name}" for name in names)],
                   cwd=bench.folder, check=True, capture_output=True)
    results = json.loads((bench.folder / "times.json").read_text())["results"]
    hello, empty = (result["median"] * 1e6 for result in results)
    sizes = [(bench.folder / name).stat().st_size / 1e6 for name in names]
    print_header("start-up", "hello world", "empty static C", "ratio")
    print_row("median time", f"{hello:.0f} µs", f"{empty:.0f} µs", f"{hello / empty:.2f}")
    print_row("size", f"{sizes[0]:.2f} MB", f"{sizes[1]:.2f} MB", f"{sizes[0] / sizes[1]:.2f}")
