; A FRAME_SYNC beneath a handler traps.
; trap: BAD_SUSPEND at FRAME_SYNC
.func main params=0 locals=0 returns=0
    EMIT hit
    RET
.end

.func on params=0 locals=0 returns=0
    CALL wait
    RET
.end

.func wait params=0 locals=0 returns=0
    YIELD
    FRAME_SYNC
    RET
.end

.event hit params=0 on
