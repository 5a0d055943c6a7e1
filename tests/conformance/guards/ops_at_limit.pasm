; The last check is at instruction 8,002.
; limits: 8002 0 0
.func main params=0 locals=1 returns=0
    PUSH_I32 0
    SET_LOCAL 0
again:
    GET_LOCAL 0
    PUSH_I32 1
    ADD
    SET_LOCAL 0
    GET_LOCAL 0
    PUSH_I32 1000
    LT
    JMP_IF_TRUE again
    RET
.end
