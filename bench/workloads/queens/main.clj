(set! *unchecked-math* true)
(def ^:const n (long (parse-long (first *command-line-args*))))
(defn solutions ^long [^long row columns rising falling]
  (loop [column 0 found (if (== row n) 1 0)]
    (cond (== column n) found
          (or (columns column) (rising (+ row column)) (falling (- row column)))
          (recur (inc column) found)
          :else (recur (inc column)
                       (+ found (solutions (inc row) (conj columns column)
                                           (conj rising (+ row column))
                                           (conj falling (- row column))))))))
(println (solutions 0 #{} #{} #{}))
