; With no request the frame ends at once. Then come the same coroutine, those that missed their turn, and the rest.
; out 1: hog
; out 1: missed
; out 1: rest
.caps log
.func main params=0 locals=0 returns=0
    SPAWN hog 0
    POP
    PUSH_CONST "missed"
    SPAWN say 1
    POP
    YIELD
    FRAME_SYNC
    PUSH_CONST "rest"
    HOSTCALL log.write
    RET
.end

.func hog params=0 locals=0 returns=0
    PUSH_CONST "hog"
    FRAME_SYNC
    HOSTCALL log.write
    RET
.end

.func say params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
