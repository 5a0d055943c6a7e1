; A new coroutine runs in this frame, last.
; out 0: a
; out 0: b
; out 0: c
.caps log
.func main params=0 locals=0 returns=0
    SPAWN parent 0
    POP
    PUSH_CONST "b"
    SPAWN say 1
    POP
    RET
.end

.func parent params=0 locals=0 returns=0
    PUSH_CONST "c"
    SPAWN say 1
    POP
    PUSH_CONST "a"
    HOSTCALL log.write
    RET
.end

.func say params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
