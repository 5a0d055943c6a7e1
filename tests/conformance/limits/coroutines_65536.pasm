; 65,536 coroutines may live at once, and those that have ended make room.
; out 1: 1
.caps log
.func main params=0 locals=1 returns=0
    PUSH_I32 0
    SET_LOCAL 0
again:
    SPAWN idle 0
    POP
    GET_LOCAL 0
    PUSH_I32 1
    ADD
    SET_LOCAL 0
    GET_LOCAL 0
    PUSH_I32 65535
    LT
    JMP_IF_TRUE again
    YIELD
    FRAME_SYNC
    SPAWN idle 0
    POP
    PUSH_I32 1
    HOSTCALL log.write
    RET
.end

.func idle params=0 locals=0 returns=0
    RET
.end
