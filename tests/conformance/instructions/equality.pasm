; Numbers by value, strings by content, handles by identity.
; out 0: true
; out 0: true
; out 0: false
; out 0: true
; out 0: false
; out 0: false
; out 0: true
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    PUSH_F64 1.0
    EQ
    HOSTCALL log.write
    PUSH_CONST "ab"
    PUSH_CONST "a"
    PUSH_CONST "b"
    ADD
    EQ
    HOSTCALL log.write
    NEW_MAP
    NEW_MAP
    EQ
    HOSTCALL log.write
    NEW_MAP
    DUP
    EQ
    HOSTCALL log.write
    PUSH_NULL
    PUSH_I32 0
    EQ
    HOSTCALL log.write
    PUSH_NULL
    PUSH_NULL
    NEQ
    HOSTCALL log.write
    PUSH_I32 1
    PUSH_BOOL true
    NEQ
    HOSTCALL log.write
    RET
.end
