; A cancelled sleeper does not keep the program alive.
; out 1: 2
.caps log
.func main params=0 locals=1 returns=0
    PUSH_I32 1
    PUSH_I64 9223372036854775807
    SPAWN nap 2
    SET_LOCAL 0
    YIELD
    FRAME_SYNC
    GET_LOCAL 0
    TASK_CANCEL
    GET_LOCAL 0
    TASK_CANCEL
    PUSH_I32 2
    HOSTCALL log.write
    RET
.end

.func nap params=2 locals=0 returns=0
    GET_LOCAL 1
    SLEEP
    FRAME_SYNC
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
