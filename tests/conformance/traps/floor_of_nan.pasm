; NaN is no int.
; trap: OVERFLOW at FLOOR
.func main params=0 locals=0 returns=0
    PUSH_F64 -1.0
    SQRT
    FLOOR
    HALT
.end
