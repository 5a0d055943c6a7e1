; So does SLEEP.
; refused: SLEEP leaves the operand stack non-empty
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    PUSH_I32 2
    SLEEP
    HALT
.end
