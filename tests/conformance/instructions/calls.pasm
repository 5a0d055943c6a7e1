; Arguments and results keep their order, and locals start afresh.
; out 0: null
; out 0: 1
; out 0: 2
; out 0: null
; out 0: 9
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 9
    PUSH_I32 1
    PUSH_I32 2
    CALL swap
    HOSTCALL log.write
    HOSTCALL log.write
    PUSH_I32 3
    PUSH_I32 4
    CALL swap
    POP_N 2
    HOSTCALL log.write
    RET
.end

.func swap params=2 locals=1 returns=2
    GET_LOCAL 2
    HOSTCALL log.write
    PUSH_I32 7
    SET_LOCAL 2
    GET_LOCAL 1
    GET_LOCAL 0
    RET
.end
