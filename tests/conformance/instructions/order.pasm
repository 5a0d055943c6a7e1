; Numbers and strings have an order.
; out 0: true
; out 0: true
; out 0: false
; out 0: true
; out 0: true
; out 0: true
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    PUSH_I32 2
    LT
    HOSTCALL log.write
    PUSH_I32 2
    PUSH_F64 2.0
    LTE
    HOSTCALL log.write
    PUSH_F64 1.5
    PUSH_I32 2
    GT
    HOSTCALL log.write
    PUSH_I32 2
    PUSH_I32 2
    GTE
    HOSTCALL log.write
    PUSH_CONST "a"
    PUSH_CONST "b"
    LT
    HOSTCALL log.write
    PUSH_CONST "ab"
    PUSH_CONST "a"
    GT
    HOSTCALL log.write
    RET
.end
