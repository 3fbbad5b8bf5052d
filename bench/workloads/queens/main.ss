(import (chezscheme))
;; Sets this small are best kept as lists.
(define n (string->number (cadr (command-line))))
(define (solutions row columns rising falling)
  (do ([column 0 (fx+ column 1)]
       [found (if (fx= row n) 1 0)
              (if (or (memq column columns) (memq (fx+ row column) rising)
                      (memq (fx- row column) falling))
                  found
                  (fx+ found (solutions (fx+ row 1) (cons column columns)
                                        (cons (fx+ row column) rising)
                                        (cons (fx- row column) falling))))])
      ((fx= column n) found)))
(printf "~a\n" (solutions 0 '() '() '()))
