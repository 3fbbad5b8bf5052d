(set! *unchecked-math* true)
(defn steps ^long [^double cr ^double ci]
  (loop [i 0 r 0.0 m 0.0]
    (if (or (== i 200) (> (+ (* r r) (* m m)) 4.0))
      i
      (recur (inc i) (+ (- (* r r) (* m m)) cr) (+ (* 2.0 r m) ci)))))
(defn total [^long n]
  (let [scale (/ 2.0 (double n))]
    (loop [y 0 x 0 sum 0]
      (cond (== y n) sum
            (== x n) (recur (inc y) 0 sum)
            :else (recur y (inc x) (+ sum (steps (- (* x scale) 1.5) (- (* y scale) 1.0))))))))
(println (total (parse-long (first *command-line-args*))))
