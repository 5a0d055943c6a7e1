; The declared maximum holds.
; refused: reaches 2, above the declared maximum of 1
.func main params=0 locals=0 returns=0 max_stack=1
    PUSH_I32 1
    PUSH_I32 2
    HALT
.end
