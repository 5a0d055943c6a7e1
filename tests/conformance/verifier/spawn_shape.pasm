; SPAWN passes what the function takes.
; refused: wrong shape: SPAWN
.caps log
.func main params=0 locals=0 returns=0
    SPAWN say 0
    HALT
.end

.func say params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
