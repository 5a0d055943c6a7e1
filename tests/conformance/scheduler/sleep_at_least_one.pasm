; A sleep lasts at least a frame, and frames pass while all sleep.
; out 1: 1
; out 2: 2
; out 102: 3
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 0
    SLEEP
    FRAME_SYNC
    PUSH_I32 1
    HOSTCALL log.write
    PUSH_I32 -9
    SLEEP
    FRAME_SYNC
    PUSH_I32 2
    HOSTCALL log.write
    PUSH_I32 100
    SLEEP
    FRAME_SYNC
    PUSH_I32 3
    HOSTCALL log.write
    RET
.end
