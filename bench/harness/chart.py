"""A dot plot of each language's time against that of C++, on a logarithmic scale."""
import math

COLOURS = {"Pavo": "#0b7a6b", "Chez": "#c9822b", "LuaJIT": "#4a5fc1", "Clojure": "#b5478a"}
LEFT, WIDTH, TOP, ROW = 120, 600, 50, 24
LEAST, MOST = 1 / 32, 32


def x_of(ratio: float) -> float:
    clamped = min(max(ratio, LEAST), MOST)
    return LEFT + WIDTH * math.log(clamped / LEAST) / math.log(MOST / LEAST)


def dot(x: float, y: float, language: str) -> str:
    radius = 6 if language == "Pavo" else 4
    return f'<circle cx="{x:.1f}" cy="{y}" r="{radius}" fill="{COLOURS[language]}"/>'


def text(x: float, y: float, words: str, anchor: str) -> str:
    return f'<text x="{x:.1f}" y="{y + 4}" text-anchor="{anchor}">{words}</text>'


def draw(ratios: dict[str, dict[str, float]]) -> str:
    """`ratios` has Pavo's time divided by the other's, by language and then by workload."""
    bottom = TOP + ROW * len(ratios["C++"])
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 30}" '
             f'height="{bottom + 50}" font-family="sans-serif" font-size="13">',
             '<rect width="100%" height="100%" fill="white"/>']
    for index, language in enumerate(COLOURS):
        x = LEFT + 110 * index
        parts += [dot(x, 18, language), text(x + 12, 18, language, "start")]
    for power in range(-5, 6):
        tick = x_of(2.0 ** power)
        parts += [f'<path d="M{tick:.1f} {TOP - 12}V{bottom - 8}" '
                  f'stroke="{"#ddd" if power else "black"}"/>',
                  text(tick, bottom + 4, f"{2 ** power}" if power >= 0 else f"1/{2 ** -power}",
                       "middle")]
    for index, (name, pavo) in enumerate(ratios["C++"].items()):
        y = TOP + ROW * index
        parts.append(text(LEFT - 14, y, name, "end"))
        parts += [dot(x_of(pavo / row[name]), y, language)
                  for language, row in ratios.items() if language != "C++" and name in row]
        parts.append(dot(x_of(pavo), y, "Pavo"))
    caption = "time as a multiple of mutable C++; further left is faster"
    parts += [text(LEFT + WIDTH / 2, bottom + 30, caption, "middle"), "</svg>"]
    return "\n".join(parts) + "\n"
