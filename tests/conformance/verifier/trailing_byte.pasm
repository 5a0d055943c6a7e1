; One byte is left over.
; refused: offset 2: trailing bytes
.func main params=0 locals=0 returns=0
    RET
    .byte 0
.end
