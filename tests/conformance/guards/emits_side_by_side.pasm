; Emits count even when they do not nest in each other.
; limits: 0 0 2
; out 0: 1
; trap: EVENT_STORM at EMIT
.caps log
.func main params=0 locals=0 returns=0
    PUSH_BOOL true
    EMIT hit
    RET
.end

.func on params=1 locals=0 returns=0
    GET_LOCAL 0
    JMP_IF_FALSE end
    PUSH_BOOL false
    EMIT hit
    PUSH_BOOL false
    EMIT hit
    PUSH_I32 1
    HOSTCALL log.write
    PUSH_BOOL false
    EMIT hit
end:
    RET
.end

.event hit params=1 on
