; That includes its results.
; refused: wrong shape
.caps log
.func main params=0 locals=0 returns=0
    MAKE_CLOSURE say 0
    PUSH_I32 1
    SWAP
    CALL_CLOSURE 0 1
    HALT
.end

.func say params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
