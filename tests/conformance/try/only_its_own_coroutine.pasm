; A try does not catch for a coroutine spawned inside it.
; trap: EXPLICIT at TRAP
.func main params=0 locals=0 returns=0
    TRY_BEGIN caught
    SPAWN child 0
    POP
    YIELD
    FRAME_SYNC
    HALT
caught:
    HALT
.end

.func child params=0 locals=0 returns=0
    TRAP
.end
