; A bool is 0 or 1.
; refused: neither 0 nor 1
.func main params=0 locals=0 returns=0
    .byte 22 0 2
    HALT
.end
