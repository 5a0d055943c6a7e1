; A try is closed before RET.
; refused: RET inside an open try
.func main params=0 locals=0 returns=0
    TRY_BEGIN caught
    RET
caught:
    HALT
.end
