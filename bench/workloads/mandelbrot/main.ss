(import (chezscheme))
(define (steps cr ci)
  (let go ([i 0] [r 0.0] [m 0.0])
    (if (or (fx= i 200) (fl> (fl+ (fl* r r) (fl* m m)) 4.0))
        i
        (go (fx+ i 1) (fl+ (fl- (fl* r r) (fl* m m)) cr) (fl+ (fl* 2.0 r m) ci)))))
(define n (string->number (cadr (command-line))))
(define scale (fl/ 2.0 (fixnum->flonum n)))
(define (row y)
  (do ([x 0 (fx+ x 1)]
       [sum 0 (fx+ sum (steps (fl- (fl* (fixnum->flonum x) scale) 1.5)
                              (fl- (fl* (fixnum->flonum y) scale) 1.0)))])
      ((fx= x n) sum)))
(printf "~a\n" (do ([y 0 (fx+ y 1)] [sum 0 (fx+ sum (row y))]) ((fx= y n) sum)))
