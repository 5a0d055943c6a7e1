; A known closure is called with its own shape.
; refused: wrong shape
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    MAKE_CLOSURE say 0
    CALL_CLOSURE 1 0
    RET
.end

.func say params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
