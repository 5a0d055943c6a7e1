; An int beside a float is widened.
; out 0: 2.5
; out 0: 0.75
; out 0: 2.25
; out 0: 0.25
; out 0: -1.5
; out 0: -1.5
; out 0: 1.5
; out 0: 0.5
; out 0: 1
; out 0: 3
; out 0: NaN
; out 0: inf
.caps log
.func main params=0 locals=0 returns=0
    PUSH_F64 1.5
    PUSH_I32 1
    ADD
    HOSTCALL log.write
    PUSH_I32 1
    PUSH_F64 0.25
    SUB
    HOSTCALL log.write
    PUSH_F64 1.5
    PUSH_F64 1.5
    MUL
    HOSTCALL log.write
    PUSH_I32 1
    PUSH_F64 4.0
    DIV
    HOSTCALL log.write
    PUSH_F64 -5.5
    PUSH_I32 2
    MOD
    HOSTCALL log.write
    PUSH_F64 1.5
    NEG
    HOSTCALL log.write
    PUSH_F64 -1.5
    ABS
    HOSTCALL log.write
    PUSH_I32 1
    PUSH_F64 0.5
    MIN
    HOSTCALL log.write
    PUSH_I32 1
    PUSH_F64 0.5
    MAX
    HOSTCALL log.write
    PUSH_I32 9
    SQRT
    HOSTCALL log.write
    PUSH_F64 -1.0
    SQRT
    HOSTCALL log.write
    PUSH_F64 1.0e308
    PUSH_I32 10
    MUL
    HOSTCALL log.write
    RET
.end
