; The maximum itself is allowed.
; out 0: 3
.caps log
.func main params=0 locals=0 returns=0 max_stack=2
    PUSH_I32 1
    PUSH_I32 2
    ADD
    HOSTCALL log.write
    RET
.end
