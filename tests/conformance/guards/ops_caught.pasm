; Catching restarts the count.
; limits: 9000 0 0
; out 0: opcode budget exceeded
; out 0: 10
; out 0: 1
.caps log
.func main params=0 locals=1 returns=0
    TRY_BEGIN caught
spin:
    JMP spin
caught:
    HOSTCALL log.write
    HOSTCALL log.write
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
    PUSH_I32 1
    HOSTCALL log.write
    RET
.end
