; The wrapping forms never trap.
; out 0: -9223372036854775808
; out 0: 9223372036854775807
; out 0: -2
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I64 9223372036854775807
    PUSH_I32 1
    WRAP_ADD
    HOSTCALL log.write
    PUSH_I64 -9223372036854775808
    PUSH_I32 1
    WRAP_SUB
    HOSTCALL log.write
    PUSH_I64 9223372036854775807
    PUSH_I32 2
    WRAP_MUL
    HOSTCALL log.write
    RET
.end
