" Highlights Pavo. The language is described in docs/language.md.
if exists('b:current_syntax')
  finish
endif

syntax iskeyword a-z,A-Z,48-57,!,*,+,-,_,?,.,%,<,>,=,/,92,&,124
" A string may span lines, and its quotes look alike.
syntax sync fromstart

syntax keyword pavoConstant nil
syntax keyword pavoBoolean true false
syntax keyword pavoDefine def defconstant defstatic defn defmacro define-symbol-macro deftest
syntax keyword pavoDefine extern extern-struct extern-export extern-library
syntax keyword pavoModule import export provide compiler-cond
syntax keyword pavoForm do progn let fn letfn loop if cond when unless and or case set! throw try
syntax keyword pavoForm while for for-range -> ->> as-> quasiquote redirect-tail-calls
syntax keyword pavoForm assert assert-not assert-eq assert-throw c-load c-store c-size c-callback
syntax keyword pavoForm sf-quote sf-do sf-if sf-set! sf-throw sf-try sf-case sf-lambda sf-letfn

syntax match pavoNumber /\<[-+]\=\%(0x\x\+\|\d\+\)\>/
syntax match pavoFloat /\<[-+]\=\d\+\%(\.\d\+\%([eE][-+]\=\d\+\)\=\|[eE][-+]\=\d\+\)\>/
syntax match pavoKeyword /:\k\+/
syntax match pavoDelimiter /@\=[[{]\|[]()}]/
syntax match pavoShorthand /[$`~]\|@\~\|@\k\+/

syntax match pavoBadEscape /\\./ contained
syntax match pavoEscape /\\\%([\\"'tnr]\|{\x\{1,6}}\)/ contained
syntax match pavoChar /'\%([^\\]\|\\[^{]\|\\{\x\+}\)'/ contains=pavoEscape,pavoBadEscape
syntax region pavoString start=/"/ skip=/\\./ end=/"/ contains=pavoEscape,pavoBadEscape,@Spell
syntax region pavoRawString start=/\z(@\{1,8}\)"/ end=/"\z1/

syntax keyword pavoTodo TODO FIXME contained
syntax match pavoComment /#.*/ contains=pavoTodo,@Spell

highlight default link pavoConstant Constant
highlight default link pavoBoolean Boolean
highlight default link pavoDefine Define
highlight default link pavoModule Include
highlight default link pavoForm Statement
highlight default link pavoNumber Number
highlight default link pavoFloat Float
highlight default link pavoKeyword Type
highlight default link pavoDelimiter Delimiter
highlight default link pavoShorthand Special
highlight default link pavoBadEscape Error
highlight default link pavoEscape SpecialChar
highlight default link pavoChar Character
highlight default link pavoString String
highlight default link pavoRawString String
highlight default link pavoTodo Todo
highlight default link pavoComment Comment

let b:current_syntax = 'pavo'
