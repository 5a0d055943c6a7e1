; SPAWN does not switch; each ready coroutine runs once a frame, in order.
; out 0: main
; out 0: a
; out 0: b
; out 1: main
; out 1: a
; out 1: b
.caps log
.func main params=0 locals=0 returns=0
    PUSH_CONST "a"
    SPAWN twice 1
    POP
    PUSH_CONST "b"
    SPAWN twice 1
    POP
    PUSH_CONST "main"
    CALL twice
    RET
.end

.func twice params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    YIELD
    FRAME_SYNC
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
