; The trap comes each frame while the memory is rooted.
; limits: 0 10000 0
; out 1: 11
; out 2: 11
; out 3: 11
; out 4: 1
.caps log
.func main params=0 locals=1 returns=0
    PUSH_I32 0
    PUSH_I32 1000
    ARRAY_FILL
    SET_GLOBAL 0
    PUSH_I32 0
    SET_LOCAL 0
again:
    TRY_BEGIN caught
    YIELD
    FRAME_SYNC
    HALT
caught:
    POP
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_I32 1
    ADD
    SET_LOCAL 0
    GET_LOCAL 0
    PUSH_I32 3
    LT
    JMP_IF_TRUE again
    PUSH_NULL
    SET_GLOBAL 0
    YIELD
    FRAME_SYNC
    PUSH_I32 1
    HOSTCALL log.write
    RET
.end
