(set! *unchecked-math* true)
(defn count-primes [^long n]
  (let [struck (boolean-array n)]
    (loop [i 2 count 0]
      (cond (>= i n) count
            (aget struck i) (recur (inc i) count)
            :else (do (loop [j (* i i)]
                        (when (< j n) (aset struck j true) (recur (+ j i))))
                      (recur (inc i) (inc count)))))))
(let [n (parse-long (first *command-line-args*))]
  (println (reduce + (map #(count-primes (+ n %)) (range 20)))))
