; GET_CAPTURE needs it too.
; refused: wrong shape
.func main params=0 locals=0 returns=0
    GET_CAPTURE 0
    HALT
.end
