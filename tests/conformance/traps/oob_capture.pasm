; The closure has no such capture.
; trap: OOB at GET_CAPTURE
.func main params=0 locals=0 returns=0
    MAKE_CLOSURE f 0
    CALL_CLOSURE 0 1
    HALT
.end

.func f params=1 locals=0 returns=1
    GET_CAPTURE 0
    RET
.end
