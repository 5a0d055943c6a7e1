; RET leaves exactly the results.
; refused: RET at stack height 1
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    RET
.end
