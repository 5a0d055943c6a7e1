; The count starts again with each frame.
; limits: 9000 0 0
; out 2: 1
.caps log
.func main params=0 locals=1 returns=0
    PUSH_I32 0
    SET_LOCAL 0
again:
    GET_LOCAL 0
    PUSH_I32 1
    ADD
    SET_LOCAL 0
    GET_LOCAL 0
    PUSH_I32 1000
    LT
    JMP_IF_TRUE again
    YIELD
    FRAME_SYNC
    PUSH_I32 0
    SET_LOCAL 0
more:
    GET_LOCAL 0
    PUSH_I32 1
    ADD
    SET_LOCAL 0
    GET_LOCAL 0
    PUSH_I32 1000
    LT
    JMP_IF_TRUE more
    YIELD
    FRAME_SYNC
    PUSH_I32 1
    HOSTCALL log.write
    RET
.end
