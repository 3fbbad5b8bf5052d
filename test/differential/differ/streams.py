"""Programs with bounded live data, which must run in a small heap.

Each walks a stream whose every item leads to all later ones, so that one stale pointer to an early
item keeps 70 MB or more. On its way to the walk, the first item passes through random places.
"""

import random

HEAP_MB = 48

# Each defines `n`, `(start)`, which gives the first item, and `(next item)`.
STREAMS = [
    """(def n 800000)
       (defn from [i]
         (def :mut rest nil)
         [i (fn [] (when (= rest nil) (set! rest (from (+ i 1)))) rest)])
       (defn start [] (from (arr-count args)))
       (defn next [s] ((arr-get s 1)))""",
    """(def n 150000)
       (defn start [] [(cell nil) (arr-repeat 64 (arr-count args))])
       (defn next [[link _]]
         (cell-set link (start))
         (cell-get link))""",
    """(def n 600000)
       (defn lazy [f] (def c (cell nil)) (fn [] (or (cell-get c) (let v (f) (cell-set c v) v))))
       (defn from [i] {:head (str i), :tail (lazy (fn [] (from (+ i 1))))})
       (defn start [] (from (arr-count args)))
       (defn next [{:tail tail}] (tail))""",
]

PREAMBLE = """(import iter)
(defn walk [s k] (if (= k 0) s (walk (next s) (- k 1))))
(defn hide [f] (cell-get (cell f)))
"""

# Each takes the item from IN to OUT, and goes on with the statements BODY.
HANDOVERS = [
    "(def OUT IN) (println (typeof OUT)) BODY",
    "(def :mut OUT nil) (set! OUT IN) BODY",
    "(def OUT IN) (println (arr-count ((hide arr-push) [] OUT)) (str 1 2 3 (= OUT 1))) BODY",
    "(let OUT IN BODY 1)",
    "(case [IN 1] [OUT 1] (do BODY 1) 2)",
    "(case (hide {:item IN}) {:item OUT} (do BODY 1) 2)",
    "(try (throw IN) OUT (do BODY 1))",
    "(try (let OUT IN BODY 1) _ 2)",
    "(let OUT IN (if (= args []) (do BODY 1) (walk OUT 1)))",
    "((fn [OUT] BODY 1) IN)",
    "((hide (fn [OUT] (println (typeof OUT)) BODY 1)) IN)",
    "((hide (fn [a b c d e OUT] BODY [a b c d e])) args args args args args IN)",
    "((hide (fn [& all] (def OUT (arr-get all 4)) BODY 1)) 1 2 3 4 IN)",
    "(fun-apply (hide (fn [OUT _] BODY 1)) [IN 0])",
]

WALKS = [
    "(println (typeof (walk IN n)))",
    "(println (typeof (fun-apply walk [IN n])))",
    "(def :mut s IN) (for-range _ 0 n (set! s (next s))) (println (typeof s))",
    "(def :mut s IN) (def step (hide (fn [] (set! s (next s))))) (for-range _ 0 n (step))",
    """(def :mut s IN)
       (for-range i 0 n
         (when (= i 0) (println (arr-count [s (hide s) s])))
         (set! s (next s)))""",
    """(letfn (ping [s k] (if (= k 0) 1 ((hide pong) (next s) (- k 1))))
              (pong [s k] (ping s k))
         (println (ping IN n)))""",
    """(defn items [(:mut s)] (fn [_] (set! s (next s)) s))
       (println (iter/count (iter/take n (iter/drop 1 (items IN)))))""",
    "(walk IN 1) (for k [3 n 3 n] (println (typeof (walk (start) k))))",
    """(defn down [s d]
         (walk s (/ n 40))
         (if (= d 0) 0 (+ 1 (down (start) (- d 1)))))
       (println (down IN 40))""",
]


def generate(seed: int) -> str:
    dice = random.Random(seed)
    places = ["(start)", *(f"item{index}" for index in range(dice.randint(0, 3)))]
    text = dice.choice(WALKS).replace("IN", places[-1])
    for source, name in reversed(list(zip(places, places[1:]))):
        handover = dice.choice(HANDOVERS).replace("IN", source).replace("OUT", name)
        text = handover.replace("BODY", text)
    return f"{dice.choice(STREAMS)}\n{PREAMBLE}{text}\n"
