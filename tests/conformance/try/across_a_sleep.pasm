; A try stays open while its coroutine sleeps.
; out 2: 16
.caps log
.func main params=0 locals=0 returns=0
    TRY_BEGIN caught
    PUSH_I32 2
    SLEEP
    FRAME_SYNC
    TRAP
caught:
    POP
    HOSTCALL log.write
    RET
.end
