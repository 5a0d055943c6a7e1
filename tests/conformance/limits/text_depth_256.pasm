; Text may nest 256 deep.
; out 0: 516
.caps log
.func main params=0 locals=2 returns=0
    PUSH_I32 0
    SET_LOCAL 0
again:
    GET_LOCAL 1
    NEW_ARRAY 1
    SET_LOCAL 1
    GET_LOCAL 0
    PUSH_I32 1
    ADD
    SET_LOCAL 0
    GET_LOCAL 0
    PUSH_I32 256
    LT
    JMP_IF_TRUE again
    GET_LOCAL 1
    CONCAT 1
    LEN
    HOSTCALL log.write
    RET
.end
