; There is no such constant.
; refused: constant 0 does not exist
.func main params=0 locals=0 returns=0
    PUSH_CONST #0
    HALT
.end
