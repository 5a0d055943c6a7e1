; Each kind of literal, and its text.
; out 0: -5
; out 0: -9223372036854775808
; out 0: 0.1
; out 0: 2
; out 0: -0
; out 0: true
; out 0: null
; out 0: é
; out 0: 1.5
; out 0: false
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 -5
    HOSTCALL log.write
    PUSH_I64 -9223372036854775808
    HOSTCALL log.write
    PUSH_F64 0.1
    HOSTCALL log.write
    PUSH_F64 2.0
    HOSTCALL log.write
    PUSH_F64 -0.0
    HOSTCALL log.write
    PUSH_BOOL true
    HOSTCALL log.write
    PUSH_NULL
    HOSTCALL log.write
    PUSH_CONST "é"
    HOSTCALL log.write
    PUSH_CONST 1.5
    HOSTCALL log.write
    PUSH_CONST false
    HOSTCALL log.write
    RET
.end
