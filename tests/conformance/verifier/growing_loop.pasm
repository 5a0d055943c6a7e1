; A loop may not grow the stack.
; refused: unequal stack heights
.func main params=0 locals=0 returns=0
again:
    PUSH_I32 1
    JMP again
.end
