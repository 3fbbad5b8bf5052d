(import (chezscheme))
(define-record-type unlucky (fields seed))
(define (descend depth seed)
  (cond [(fx> depth 0)
         (fxremainder (fx+ depth (descend (fx- depth 1) (fxremainder (fx* seed 48271) 2147483647)))
                      1000)]
        [(fx= (fxand seed 15) 0) (raise (make-unlucky seed))]
        [else seed]))
(define (attempt i)
  (call/1cc (lambda (leave)
              (with-exception-handler (lambda (e) (leave (fxremainder (unlucky-seed e) 7)))
                                      (lambda () (descend 8 i))))))
(define n (string->number (cadr (command-line))))
(do ([i 1 (fx+ i 1)] [total 0 (fx+ total (attempt i))]) ((fx> i n) (printf "~a\n" total)))
