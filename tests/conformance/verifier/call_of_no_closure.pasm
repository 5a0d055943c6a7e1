; An int is no closure.
; refused: no closure
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    CALL_CLOSURE 0 0
    RET
.end
