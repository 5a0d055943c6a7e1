; With no fault the handler is skipped, and TRY_END closes the try.
; out 0: 1
; trap: EXPLICIT at TRAP
.caps log
.func main params=0 locals=0 returns=0
    TRY_BEGIN caught
    PUSH_I32 1
    HOSTCALL log.write
    TRY_END
    TRAP
caught:
    HALT
.end
