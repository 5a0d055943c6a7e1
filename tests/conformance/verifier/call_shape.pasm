; A call needs its arguments.
; refused: stack underflow: CALL
.caps log
.func main params=0 locals=0 returns=0
    CALL say
    RET
.end

.func say params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
