; Locals are not operands.
; refused: stack underflow
.func main params=0 locals=2 returns=0
    POP
    HALT
.end
