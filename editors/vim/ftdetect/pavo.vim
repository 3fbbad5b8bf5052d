autocmd BufRead,BufNewFile *.pavo setlocal filetype=pavo
