; No instruction has this number.
; refused: function 0 at offset 2: unknown instruction 0xffff
.func main params=0 locals=0 returns=0
    NOP
    .byte 255 255
    RET
.end
