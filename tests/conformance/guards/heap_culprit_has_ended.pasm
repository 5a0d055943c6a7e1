; If that coroutine has ended, the trap goes to the host.
; limits: 0 10000 0
; trap: HEAP_LIMIT at RET
.func main params=0 locals=0 returns=0
    SPAWN hog 0
    POP
    TRY_BEGIN caught
    YIELD
    FRAME_SYNC
    HALT
caught:
    HALT
.end

.func hog params=0 locals=0 returns=0
    PUSH_I32 0
    PUSH_I32 1000
    ARRAY_FILL
    SET_GLOBAL 0
    RET
.end
