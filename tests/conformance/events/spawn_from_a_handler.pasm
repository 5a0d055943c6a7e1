; A handler may start a coroutine that suspends.
; out 0: 1
; out 1: 1
.caps log
.func main params=0 locals=0 returns=0
    EMIT hit
    RET
.end

.func on params=0 locals=0 returns=0
    PUSH_I32 1
    SPAWN twice 1
    POP
    RET
.end

.func twice params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    YIELD
    FRAME_SYNC
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end

.event hit params=0 on
