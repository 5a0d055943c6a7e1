; 2 to the 63rd is no int.
; trap: OVERFLOW at TO_INT
.func main params=0 locals=0 returns=0
    PUSH_F64 9223372036854775808.0
    TO_INT
    HALT
.end
