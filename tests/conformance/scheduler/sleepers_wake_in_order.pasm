; Those due together wake in the order they fell asleep, behind those who yielded.
; out 2: late
; out 2: a
; out 2: b
.caps log
.func main params=0 locals=0 returns=0
    PUSH_CONST "a"
    PUSH_I32 2
    SPAWN nap 2
    POP
    YIELD
    FRAME_SYNC
    PUSH_CONST "b"
    PUSH_I32 1
    SPAWN nap 2
    POP
    SPAWN late 0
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

.func late params=0 locals=0 returns=0
    YIELD
    FRAME_SYNC
    PUSH_CONST "late"
    HOSTCALL log.write
    RET
.end
