; What the guarded code popped comes back as null.
; out 0: null
; out 0: 1
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    PUSH_I32 2
    TRY_BEGIN caught
    POP
    TRAP
caught:
    POP_N 2
    HOSTCALL log.write
    HOSTCALL log.write
    RET
.end
