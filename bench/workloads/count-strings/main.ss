(import (chezscheme))
;; number->string goes through the general printer, which is several times slower.
(define (word-for k)
  (let digits ([k k] [chars '()])
    (let ([chars (cons (integer->char (fx+ 48 (fxremainder k 10))) chars)])
      (if (fx< k 10) (list->string (cons #\w chars)) (digits (fxquotient k 10) chars)))))
(define counts (make-hashtable string-hash string=?))
(do ([left (string->number (cadr (command-line))) (fx- left 1)]
     [seed 48271 (fxremainder (fx* seed 48271) 2147483647)])
    ((fx= left 0))
  (hashtable-update! counts
                     (word-for (fxremainder seed (fx+ 1 (fxremainder (fxsra seed 16) 20000))))
                     (lambda (count) (fx+ count 1)) 0))
(let-values ([(words numbers) (hashtable-entries counts)])
  (printf "~a ~a\n" (hashtable-size counts)
          (fold-left (lambda (sum word count) (+ sum (* count count (string-length word))))
                     0 (vector->list words) (vector->list numbers))))
