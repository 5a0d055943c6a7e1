; FLOOR rounds down, and TO_INT toward zero.
; out 0: -2
; out 0: -1
; out 0: 2
; out 0: 1.5
; out 0: 4
.caps log
.func main params=0 locals=0 returns=0
    PUSH_F64 -1.5
    FLOOR
    HOSTCALL log.write
    PUSH_F64 -1.5
    TO_INT
    HOSTCALL log.write
    PUSH_F64 2.0
    FLOOR
    HOSTCALL log.write
    PUSH_I32 3
    TO_FLOAT
    PUSH_I32 2
    DIV
    HOSTCALL log.write
    PUSH_I32 4
    UNWRAP
    HOSTCALL log.write
    RET
.end
