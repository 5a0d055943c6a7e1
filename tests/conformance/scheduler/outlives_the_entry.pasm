; The program ends with its last coroutine.
; out 3: child
.caps log
.func main params=0 locals=0 returns=0
    PUSH_CONST "child"
    PUSH_I32 3
    SPAWN nap 2
    POP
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
