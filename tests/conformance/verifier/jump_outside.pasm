; A jump stays in its function.
; refused: jump to offset 6, outside the function
.func main params=0 locals=0 returns=0
    JMP 6
.end

.func idle params=0 locals=0 returns=0
    RET
.end
