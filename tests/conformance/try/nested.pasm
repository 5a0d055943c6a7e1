; A handler runs with its own try closed, so raising again reaches the next.
; out 0: 1
; out 0: x
; out 0: 5
.caps log
.func main params=0 locals=0 returns=0
    TRY_BEGIN outer
    TRY_BEGIN inner
    PUSH_I32 5
    PUSH_CONST "x"
    RAISE
inner:
    PUSH_I32 1
    HOSTCALL log.write
    RAISE
outer:
    HOSTCALL log.write
    HOSTCALL log.write
    RET
.end
