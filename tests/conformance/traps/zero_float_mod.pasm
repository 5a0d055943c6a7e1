; Dividing by zero traps, for floats too.
; trap: DIV_ZERO at MOD
.func main params=0 locals=0 returns=0
    PUSH_F64 1.5
    PUSH_I32 0
    MOD
    HALT
.end
