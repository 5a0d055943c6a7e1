; FRAME_SYNC acts on the latest request, once.
; out 1: 1
; out 4: 2
; out 5: 3
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 5
    SLEEP
    YIELD
    FRAME_SYNC
    PUSH_I32 1
    HOSTCALL log.write
    YIELD
    PUSH_I32 3
    SLEEP
    FRAME_SYNC
    PUSH_I32 2
    HOSTCALL log.write
    FRAME_SYNC
    PUSH_I32 3
    HOSTCALL log.write
    RET
.end
