(import (chezscheme))
(define (build depth k)
  (if (fx= depth 0)
      (if (fx= (fxmod k 3) 0) (let ([k (fx+ k 1)]) (lambda (x) k)) (lambda (x) x))
      (let ([f (build (fx- depth 1) (fx+ (fx* 2 k) 1))] [g (build (fx- depth 1) (fx+ k 2))])
        (case (fxmod k 3)
          [(0) (lambda (x) (fx+ (f x) (g x)))]
          [(1) (lambda (x) (fxremainder (fx* (f x) (g x)) 10007))]
          [else (lambda (x) (if (fx< (f x) 5000) (g x) x))]))))
(define run (build 6 0))
(define n (string->number (cadr (command-line))))
(do ([i 0 (fx+ i 1)] [total 0 (fx+ total (run (fxremainder i 10007)))])
    ((fx= i n) (printf "~a\n" total)))
