; Records are shared by reference.
; out 0: 5
; out 0: [5,"b"]
; out 0: [1,"b"]
.caps log
.func main params=0 locals=2 returns=0
    PUSH_I32 1
    PUSH_CONST "b"
    NEW_RECORD 2
    SET_LOCAL 0
    GET_LOCAL 0
    COPY
    SET_LOCAL 1
    GET_LOCAL 0
    DUP
    PUSH_I32 5
    SET_FIELD 0
    GET_FIELD 0
    HOSTCALL log.write
    GET_LOCAL 0
    HOSTCALL log.write
    GET_LOCAL 1
    HOSTCALL log.write
    RET
.end
