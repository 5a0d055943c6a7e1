; One more traps.
; trap: LIMIT at SPAWN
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
    PUSH_I32 65536
    LT
    JMP_IF_TRUE again
    RET
.end

.func idle params=0 locals=0 returns=0
    RET
.end
