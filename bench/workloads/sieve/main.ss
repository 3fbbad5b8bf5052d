(import (chezscheme))
(define (count-primes n)
  (let ([prime (make-bytevector n 1)])
    (let next ([i 2] [count 0])
      (cond [(fx>= i n) count]
            [(fx= (bytevector-u8-ref prime i) 0) (next (fx+ i 1) count)]
            [else (do ([j (fx* i i) (fx+ j i)]) ((fx>= j n)) (bytevector-u8-set! prime j 0))
                  (next (fx+ i 1) (fx+ count 1))]))))
(define n (string->number (cadr (command-line))))
(printf "~a\n" (apply + (map (lambda (round) (count-primes (+ n round))) (iota 20))))
