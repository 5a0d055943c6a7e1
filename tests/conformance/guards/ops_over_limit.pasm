; With one fewer, that instruction traps.
; limits: 8001 0 0
; trap: OPCODE_BUDGET at JMP_IF_TRUE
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
    RET
.end
