; Results that only just fit.
; out 0: 9223372036854775807
; out 0: -9223372036854775808
; out 0: -9223372036854775808
; out 0: -1
; out 0: 5
; out 0: -9223372036854775808
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I64 9223372036854775806
    PUSH_I32 1
    ADD
    HOSTCALL log.write
    PUSH_I64 9223372036854775807
    NEG
    PUSH_I32 1
    SUB
    HOSTCALL log.write
    PUSH_I32 1
    PUSH_I32 63
    SHL
    HOSTCALL log.write
    PUSH_I64 -9223372036854775808
    PUSH_I32 63
    SHR
    HOSTCALL log.write
    PUSH_I32 5
    PUSH_I32 0
    SHL
    HOSTCALL log.write
    PUSH_F64 -9223372036854775808.0
    TO_INT
    HOSTCALL log.write
    RET
.end
