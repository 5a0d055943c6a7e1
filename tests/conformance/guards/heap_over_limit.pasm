; One byte over: the frame ends, and the trap comes where the coroutine waits.
; limits: 0 1887 0
; out 0: 0
; trap: HEAP_LIMIT at FRAME_SYNC
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 0
    PUSH_I32 100
    ARRAY_FILL
    SET_GLOBAL 0
    PUSH_I32 0
    HOSTCALL log.write
    YIELD
    FRAME_SYNC
    PUSH_I32 1
    HOSTCALL log.write
    RET
.end
