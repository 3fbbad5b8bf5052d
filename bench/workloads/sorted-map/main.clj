(set! *unchecked-math* true)
;; Sorted maps have no transients.
(defn build [^long n]
  (loop [i 0 seed 48271 table (sorted-map)]
    (if (== i n)
      table
      (let [key (rem seed n)]
        (recur (inc i) (rem (* seed 48271) 2147483647)
               (if (== (rem i 4) 3)
                 (dissoc table key)
                 (assoc table key (+ i (long (get table (quot key 2) 0))))))))))
(println (reduce-kv (fn [^long digest ^long key ^long value]
                      (rem (+ (* digest 31) key value) 1000000007))
                    0 (build (parse-long (first *command-line-args*)))))
