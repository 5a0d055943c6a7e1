autocmd BufRead,BufNewFile *.brasa setfiletype brasa
