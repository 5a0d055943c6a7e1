; The manifest lacks log.
; refused: missing capability `log`
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    HOSTCALL log.write
    RET
.end
