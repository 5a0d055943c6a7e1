; More traps, though a plain string may be longer.
; out 0: 8388608
; trap: LIMIT at CONCAT
.caps log
.func main params=0 locals=2 returns=0
    PUSH_CONST "x"
    SET_LOCAL 1
    PUSH_I32 0
    SET_LOCAL 0
again:
    GET_LOCAL 1
    GET_LOCAL 1
    ADD
    SET_LOCAL 1
    GET_LOCAL 0
    PUSH_I32 1
    ADD
    SET_LOCAL 0
    GET_LOCAL 0
    PUSH_I32 22
    LT
    JMP_IF_TRUE again
    GET_LOCAL 1
    GET_LOCAL 1
    CONCAT 2
    LEN
    HOSTCALL log.write
    GET_LOCAL 1
    NEW_ARRAY 1
    CONCAT 1
    POP
    RET
.end
