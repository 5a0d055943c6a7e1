; TRY_END needs a try.
; refused: no open try
.func main params=0 locals=0 returns=0
    TRY_END
    RET
.end
