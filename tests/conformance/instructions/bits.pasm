; The bitwise operators.
; out 0: 8
; out 0: 14
; out 0: 6
; out 0: -13
; out 0: 12
; out 0: -4
; out 0: false
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 12
    PUSH_I32 10
    BIT_AND
    HOSTCALL log.write
    PUSH_I32 12
    PUSH_I32 10
    BIT_OR
    HOSTCALL log.write
    PUSH_I32 12
    PUSH_I32 10
    BIT_XOR
    HOSTCALL log.write
    PUSH_I32 12
    BIT_NOT
    HOSTCALL log.write
    PUSH_I32 3
    PUSH_I32 2
    SHL
    HOSTCALL log.write
    PUSH_I32 -8
    PUSH_I32 1
    SHR
    HOSTCALL log.write
    PUSH_BOOL true
    NOT
    HOSTCALL log.write
    RET
.end
