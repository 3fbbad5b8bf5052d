;; As snapshots.pavo.
(set! *unchecked-math* true)

(defn next-seed ^long [^long seed] (rem (* seed 48271) 2147483647))

(defn run [^long steps]
  (let [versions (object-array (repeat 1000 (vec (range 100000))))]
    (loop [step 0, seed 1, sum 0]
      (if (= step steps)
        sum
        (let [a (next-seed seed)
              b (next-seed a)
              seed (next-seed b)
              version (aget versions (rem a 1000))
              sum (+ sum (long (nth version (rem b 100000))))]
          (aset versions (rem (quot a 1000) 1000) (assoc version (rem seed 100000) step))
          (recur (inc step) seed sum))))))

(println (run (Long/parseLong (first *command-line-args*))))
