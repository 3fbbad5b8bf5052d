(set! *unchecked-math* true)
(deftype Tree [left right])
(defn make [^long depth]
  (if (== depth 0) (Tree. nil nil) (Tree. (make (dec depth)) (make (dec depth)))))
(defn nodes ^long [^Tree tree]
  (if (.left tree) (+ 1 (nodes (.left tree)) (nodes (.right tree))) 1))
(let [n (long (parse-long (first *command-line-args*))) long-lived (make 18)]
  (loop [i 0 total 0]
    (if (< i n)
      (recur (inc i) (+ total (nodes (make (+ 4 (rem i 13))))))
      (println (+ total (nodes long-lived))))))
