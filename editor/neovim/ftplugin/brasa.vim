setlocal commentstring=//\ %s
" :make fills the quickfix list, from the game's folder.
setlocal makeprg=brasa\ check\ .
setlocal errorformat=%Eerror:\ %m,%Wwarning:\ %m,%Z%*[\ ]-->\ %f:%l:%c,%-G%.%#
