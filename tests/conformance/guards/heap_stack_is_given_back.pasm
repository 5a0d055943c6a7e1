; A stack that has unwound is trimmed by the collector.
; limits: 0 20000 0
; out 1: 1
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 1000
    CALL down
    YIELD
    FRAME_SYNC
    PUSH_I32 1
    HOSTCALL log.write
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
