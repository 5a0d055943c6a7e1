; A task is done once it has returned.
; out 0: false
; out 0: 1
; out 1: true
; out 2: 2
.caps log
.func main params=0 locals=1 returns=0
    PUSH_I32 1
    SPAWN say 1
    SET_LOCAL 0
    GET_LOCAL 0
    TASK_DONE
    HOSTCALL log.write
    YIELD
    FRAME_SYNC
    GET_LOCAL 0
    TASK_DONE
    HOSTCALL log.write
    GET_LOCAL 0
    TASK_CANCEL
    YIELD
    FRAME_SYNC
    PUSH_I32 2
    HOSTCALL log.write
    RET
.end

.func say params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
