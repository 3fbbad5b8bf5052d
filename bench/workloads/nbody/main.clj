(set! *unchecked-math* true)
;; A body is the doubles x, y, z, vx, vy, vz and mass.
(defmacro add! [body field amount] `(aset ~body ~field (+ (aget ~body ~field) ~amount)))
(defn attract! [^doubles a ^doubles b]
  (let [dx (- (aget a 0) (aget b 0)) dy (- (aget a 1) (aget b 1)) dz (- (aget a 2) (aget b 2))
        square (+ (* dx dx) (* dy dy) (* dz dz) 0.01)
        force (/ 0.001 (* square (Math/sqrt square)))
        on-a (- (* (aget b 6) force)) on-b (* (aget a 6) force)]
    (add! a 3 (* dx on-a)) (add! a 4 (* dy on-a)) (add! a 5 (* dz on-a))
    (add! b 3 (* dx on-b)) (add! b 4 (* dy on-b)) (add! b 5 (* dz on-b))
    nil))
(defn step! [^objects bodies]
  (dotimes [i (alength bodies)]
    (loop [j (inc i)]
      (when (< j (alength bodies))
        (attract! (aget bodies i) (aget bodies j))
        (recur (inc j)))))
  (dotimes [i (alength bodies)]
    (let [^doubles b (aget bodies i)]
      (dotimes [axis 3] (add! b axis (* 0.001 (aget b (+ axis 3))))))))
(let [bodies (object-array
              (for [k [0.0 1.0 2.0 3.0 4.0]]
                (double-array [k (* 0.5 k) (* 0.1 k k) (* -0.1 k) (* 0.3 k) 0.0 (- 5.0 k)])))]
  (dotimes [_ (parse-long (first *command-line-args*))] (step! bodies))
  (println (long (* 1000.0 (first (first bodies))))))
