; There is no such local.
; refused: local 3 does not exist
.func main params=0 locals=3 returns=0
    GET_LOCAL 3
    HALT
.end
