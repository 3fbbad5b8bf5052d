(set! *unchecked-math* true)
(defn run [^long n]
  (loop [i 0 seed 48271 total 0 versions (transient (vec (repeat 1000 (vec (repeat 2000 0)))))]
    (if (== i n)
      total
      (let [parent (nth versions (rem seed 1000))]
        (recur (inc i) (rem (* seed 48271) 2147483647) (+ total (long (nth parent (rem i 2000))))
               (assoc! versions (rem i 1000) (assoc parent (rem (quot seed 1000) 2000) i)))))))
(println (run (parse-long (first *command-line-args*))))
