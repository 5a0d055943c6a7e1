; A coroutine that cancels itself ends at its next safepoint.
; out 0: 1
; out 0: 2
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 2
    SPAWN say 1
    POP
    TASK_SELF
    TASK_CANCEL
    PUSH_I32 1
    HOSTCALL log.write
    FRAME_SYNC
    PUSH_I32 3
    HOSTCALL log.write
    RET
.end

.func say params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
