; Garbage over the limit is no fault.
; limits: 0 10000 0
; out 5: 1
.caps log
.func main params=0 locals=1 returns=0
    PUSH_I32 0
    SET_LOCAL 0
again:
    PUSH_I32 0
    PUSH_I32 1500
    ARRAY_FILL
    POP
    YIELD
    FRAME_SYNC
    GET_LOCAL 0
    PUSH_I32 1
    ADD
    SET_LOCAL 0
    GET_LOCAL 0
    PUSH_I32 5
    LT
    JMP_IF_TRUE again
    PUSH_I32 1
    HOSTCALL log.write
    RET
.end
