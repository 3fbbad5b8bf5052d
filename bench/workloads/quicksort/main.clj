(set! *unchecked-math* true)
(defmacro exchange! [a i j] `(let [x# (aget ~a ~i)] (aset ~a ~i (aget ~a ~j)) (aset ~a ~j x#)))
(defn partition! ^long [^longs a ^long low ^long high]
  (let [pivot (aget a high)]
    (loop [edge low i low]
      (cond (== i high) (do (exchange! a edge high) edge)
            (< (aget a i) pivot) (do (exchange! a edge i) (recur (inc edge) (inc i)))
            :else (recur edge (inc i))))))
(defn sort! [a ^long low ^long high]
  (when (< low high)
    (let [middle (partition! a low high)]
      (sort! a low (dec middle))
      (recur a (inc middle) high))))
(defn run [^long n]
  (let [a (long-array n)]
    (loop [i 0 seed 1]
      (when (< i n) (aset a i seed) (recur (inc i) (rem (* seed 48271) 2147483647))))
    (sort! a 0 (dec n))
    (areduce a i digest 0 (rem (+ (* digest 31) (aget a i)) 1000000007))))
(println (run (parse-long (first *command-line-args*))))
