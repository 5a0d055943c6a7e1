; Dividing by zero traps, for floats too.
; trap: DIV_ZERO at DIV
.func main params=0 locals=0 returns=0
    PUSH_F64 1.0
    PUSH_F64 -0.0
    DIV
    HALT
.end
