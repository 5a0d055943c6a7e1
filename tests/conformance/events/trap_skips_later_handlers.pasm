; A caught trap ends the emit, and the coroutine may suspend again.
; out 0: 16
; out 1: 1
.caps log
.func main params=0 locals=0 returns=0
    TRY_BEGIN caught
    EMIT hit
    HALT
caught:
    POP
    HOSTCALL log.write
    YIELD
    FRAME_SYNC
    PUSH_I32 1
    HOSTCALL log.write
    RET
.end

.func bad params=0 locals=0 returns=0
    TRAP
.end

.func good params=0 locals=0 returns=0
    PUSH_I32 0
    HOSTCALL log.write
    RET
.end

.event hit params=0 bad good
