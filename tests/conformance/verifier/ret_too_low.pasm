; RET leaves exactly the results.
; refused: function 1 at offset 0: RET at stack height 0
.func main params=0 locals=0 returns=0
    RET
.end

.func f params=0 locals=0 returns=1
    RET
.end
