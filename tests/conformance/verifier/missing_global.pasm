; There is no such global.
; refused: global 4096 does not exist
.func main params=0 locals=0 returns=0
    GET_GLOBAL 4096
    HALT
.end
