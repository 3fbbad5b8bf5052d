(set! *unchecked-math* true)
(defn relax! [^objects grid]
  (dotimes [i (- (alength grid) 2)]
    (let [^longs above (aget grid i) ^longs row (aget grid (+ i 1))
          ^longs below (aget grid (+ i 2))]
      (loop [x 1]
        (when (< x 199)
          (aset row x (quot (+ (aget above x) (aget below x) (aget row (inc x)) (aget row (dec x)))
                            4))
          (recur (inc x)))))))
(let [grid (object-array (for [y (range (parse-long (first *command-line-args*)))]
                           (doto (long-array 200) (aset 0 (long (* 1000000 (mod y 7)))))))]
  (dotimes [_ 1000] (relax! grid))
  (println (reduce + (map #(reduce + %) grid))))
