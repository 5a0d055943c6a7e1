; The result does not fit 64 bits.
; trap: OVERFLOW at NEG
.func main params=0 locals=0 returns=0
    PUSH_I64 -9223372036854775808
    NEG
    HALT
.end
