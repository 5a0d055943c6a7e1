; ADD takes two.
; refused: stack underflow: ADD takes 2 and the stack holds 1
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    ADD
    HALT
.end
