; A cancelled coroutine is done at once and never runs.
; out 0: true
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    SPAWN say 1
    DUP
    TASK_CANCEL
    TASK_DONE
    HOSTCALL log.write
    RET
.end

.func say params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
