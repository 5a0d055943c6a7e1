; A global starts as int 0 and a local as null.
; out 0: 0
; out 0: null
; out 0: 3
.caps log
.func main params=0 locals=1 returns=0
    GET_GLOBAL 4095
    HOSTCALL log.write
    GET_LOCAL 0
    HOSTCALL log.write
    PUSH_I32 1
    SET_GLOBAL 4095
    PUSH_I32 2
    SET_LOCAL 0
    GET_GLOBAL 4095
    GET_LOCAL 0
    ADD
    HOSTCALL log.write
    RET
.end
