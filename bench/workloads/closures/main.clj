(set! *unchecked-math* true)
(import 'clojure.lang.IFn$LL)
(defn build [^long depth ^long k]
  (if (== depth 0)
    (if (== (rem k 3) 0) (let [k (inc k)] (fn ^long [^long _] k)) (fn ^long [^long x] x))
    (let [^IFn$LL f (build (dec depth) (inc (* 2 k))) ^IFn$LL g (build (dec depth) (+ k 2))]
      (case (rem k 3)
        0 (fn ^long [^long x] (+ (.invokePrim f x) (.invokePrim g x)))
        1 (fn ^long [^long x] (rem (* (.invokePrim f x) (.invokePrim g x)) 10007))
        (fn ^long [^long x] (if (< (.invokePrim f x) 5000) (.invokePrim g x) x))))))
(let [^IFn$LL run (build 6 0) n (long (parse-long (first *command-line-args*)))]
  (loop [i 0 total 0]
    (if (< i n) (recur (inc i) (+ total (.invokePrim run (rem i 10007)))) (println total))))
