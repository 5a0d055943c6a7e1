; RAISE hands over its own code, through any calls.
; out 0: why
; out 0: 99
.caps log
.func main params=0 locals=0 returns=0
    TRY_BEGIN caught
    CALL outer
    HALT
caught:
    HOSTCALL log.write
    HOSTCALL log.write
    RET
.end

.func outer params=0 locals=2 returns=0
    PUSH_I32 1
    CALL inner
    POP
    RET
.end

.func inner params=0 locals=0 returns=0
    PUSH_I32 99
    PUSH_CONST "why"
    RAISE
.end
