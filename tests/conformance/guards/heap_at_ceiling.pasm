; Within a frame the heap may reach four times its limit.
; limits: 0 472 0
; out 0: 1
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 0
    PUSH_I32 100
    ARRAY_FILL
    POP
    PUSH_I32 1
    HOSTCALL log.write
    RET
.end
