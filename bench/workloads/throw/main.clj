(set! *unchecked-math* true)
(defn descend ^long [^long depth ^long seed]
  (cond (> depth 0) (rem (+ depth (descend (dec depth) (rem (* seed 48271) 2147483647))) 1000)
        (== (rem seed 16) 0) (throw (ex-info "unlucky" {:seed seed}))
        :else seed))
(defn attempt ^long [^long i]
  (long (try (descend 8 i)
             (catch clojure.lang.ExceptionInfo e (rem (long (:seed (ex-data e))) 7)))))
(let [n (long (parse-long (first *command-line-args*)))]
  (loop [i 1 total 0]
    (if (<= i n) (recur (inc i) (+ total (attempt i))) (println total))))
