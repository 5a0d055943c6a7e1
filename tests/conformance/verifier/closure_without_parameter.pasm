; A closure needs its hidden parameter.
; refused: wrong shape
.func main params=0 locals=0 returns=0
    MAKE_CLOSURE idle 0
    HALT
.end

.func idle params=0 locals=0 returns=0
    RET
.end
