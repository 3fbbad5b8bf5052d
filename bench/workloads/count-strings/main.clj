(set! *unchecked-math* true)
(defn count-words [^long n]
  (loop [left n seed 48271 counts (transient {})]
    (if (== left 0)
      (persistent! counts)
      (let [word (.concat "w" (Long/toString (rem seed (inc (rem (quot seed 65536) 20000)))))]
        (recur (dec left) (rem (* seed 48271) 2147483647)
               (assoc! counts word (inc (long (get counts word 0)))))))))
(let [counts (count-words (parse-long (first *command-line-args*)))]
  (println (count counts) (reduce-kv (fn [sum word n] (+ sum (* n n (count word)))) 0 counts)))
