; One more traps.
; trap: CALL_DEPTH at CALL
.func main params=0 locals=0 returns=0
    PUSH_I32 1025
    CALL down
    RET
.end

.func down params=1 locals=0 returns=0
    GET_LOCAL 0
    PUSH_I32 1
    EQ
    JMP_IF_TRUE end
    GET_LOCAL 0
    PUSH_I32 1
    SUB
    CALL down
end:
    RET
.end
