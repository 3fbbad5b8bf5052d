(set! *unchecked-math* true)
(defn edit [^long n]
  (let [text (StringBuilder. (.repeat "abcdefgh" 32768))]
    (loop [i 0 seed 48271]
      (when (< i n)
        (let [place (int (rem seed (.length text)))]
          (if (even? i)
            (.insert text place (char (+ 65 (rem i 26))))
            (.deleteCharAt text place)))
        (recur (inc i) (rem (* seed 48271) 2147483647))))
    (str text)))
(println (reduce (fn [^long digest c] (rem (+ (* digest 31) (int c)) 1000000007))
                 0 (edit (parse-long (first *command-line-args*)))))
