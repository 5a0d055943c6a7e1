; There is no such function.
; refused: function 1 does not exist
.func main params=0 locals=0 returns=0
    CALL 1
    HALT
.end
