; The result does not fit 64 bits.
; trap: OVERFLOW at SUB
.func main params=0 locals=0 returns=0
    PUSH_I64 -9223372036854775808
    PUSH_I32 1
    SUB
    HALT
.end
