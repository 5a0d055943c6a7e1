; The function ends inside an operand.
; refused: offset 2: cut-off instruction PUSH_I32
.func main params=0 locals=0 returns=0
    RET
    .byte 23 0 1
.end
