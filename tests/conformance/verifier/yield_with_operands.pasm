; YIELD leaves the stack empty.
; refused: YIELD leaves the operand stack non-empty
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    YIELD
    HALT
.end
