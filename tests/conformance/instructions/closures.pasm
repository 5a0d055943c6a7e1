; The closure is the hidden argument 0.
; out 0: <function>
; out 0: 200
; out 0: 107
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 10
    PUSH_I32 3
    PUSH_I32 100
    PUSH_I32 200
    MAKE_CLOSURE f 2
    CALL_CLOSURE 2 1
    HOSTCALL log.write
    RET
.end

.func f params=3 locals=0 returns=1
    GET_LOCAL 0
    HOSTCALL log.write
    GET_CAPTURE 1
    HOSTCALL log.write
    GET_LOCAL 1
    GET_LOCAL 2
    SUB
    GET_CAPTURE 0
    ADD
    RET
.end
