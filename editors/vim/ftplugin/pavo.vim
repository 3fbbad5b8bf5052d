" Comments, words and indentation for Pavo, close to what `pavoc fmt` does.
if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=:# commentstring=#\ %s
setlocal iskeyword=a-z,A-Z,48-57,!,*,+,-,_,?,.,%,<,>,=,/,92,&,124
setlocal expandtab shiftwidth=2 softtabstop=2 autoindent lisp
setlocal lispwords=do,progn,let,fn,letfn,loop,if,case,try,for,for-range,while,when,unless,cond,set!
setlocal lispwords+=def,defn,defmacro,defconstant,defstatic,deftest,define-symbol-macro
setlocal lispwords+=compiler-cond
setlocal lispwords+=extern,extern-struct,extern-export,c-callback

let b:undo_ftplugin = 'setlocal comments< commentstring< iskeyword< expandtab< shiftwidth<'
      \ . ' softtabstop< autoindent< lisp< lispwords<'
