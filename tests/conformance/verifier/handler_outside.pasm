; So does a handler.
; refused: outside the function
.func main params=0 locals=0 returns=0
    TRY_BEGIN 99
    HALT
.end
