; The coroutine that allocated most is woken for the trap.
; limits: 0 10000 0
; out 1: main
; out 1: 11
.caps log
.func main params=0 locals=1 returns=0
    SPAWN hog 0
    POP
    PUSH_I32 0
    PUSH_I32 10
    ARRAY_FILL
    SET_LOCAL 0
    YIELD
    FRAME_SYNC
    PUSH_CONST "main"
    HOSTCALL log.write
    RET
.end

.func hog params=0 locals=0 returns=0
    TRY_BEGIN caught
    PUSH_I32 0
    PUSH_I32 1000
    ARRAY_FILL
    SET_GLOBAL 0
    PUSH_I32 50
    SLEEP
    FRAME_SYNC
    HALT
caught:
    POP
    HOSTCALL log.write
    PUSH_NULL
    SET_GLOBAL 0
    RET
.end
