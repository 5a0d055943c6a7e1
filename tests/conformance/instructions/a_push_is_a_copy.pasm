; Setting a variable or field does not change what was pushed from it.
; out 0: 1
; out 0: 3
; out 0: 5
.caps log
.func main params=0 locals=2 returns=0
    PUSH_I32 1
    SET_LOCAL 0
    GET_LOCAL 0
    PUSH_I32 2
    SET_LOCAL 0
    HOSTCALL log.write
    PUSH_I32 3
    SET_GLOBAL 0
    GET_GLOBAL 0
    PUSH_I32 4
    SET_GLOBAL 0
    HOSTCALL log.write
    PUSH_I32 5
    NEW_RECORD 1
    SET_LOCAL 1
    GET_LOCAL 1
    GET_FIELD 0
    GET_LOCAL 1
    PUSH_I32 6
    SET_FIELD 0
    HOSTCALL log.write
    RET
.end
