; A jump lands on an instruction.
; refused: offset 6: jump to offset 2, into the middle
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    JMP 2
.end
