; As many nested emits as the limit, afresh for each outermost emit.
; limits: 0 0 256
; out 0: 1
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 256
    EMIT hit
    PUSH_I32 256
    EMIT hit
    PUSH_I32 1
    HOSTCALL log.write
    RET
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
