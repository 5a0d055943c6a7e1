; One more is a storm, which no try catches.
; limits: 0 0 256
; trap: EVENT_STORM at EMIT
.func main params=0 locals=0 returns=0
    TRY_BEGIN caught
    PUSH_I32 257
    EMIT hit
    HALT
caught:
    HALT
.end

.func on params=1 locals=0 returns=0
    GET_LOCAL 0
    PUSH_I32 0
    EQ
    JMP_IF_TRUE end
    GET_LOCAL 0
    PUSH_I32 1
    SUB
    EMIT hit
end:
    RET
.end

.event hit params=1 on
