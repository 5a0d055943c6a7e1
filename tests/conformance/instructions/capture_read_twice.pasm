; The same capture twice in a row, also where a jump or the start of a function comes between.
; out 0: 49
; out 0: 21
; out 0: 7
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 7
    MAKE_CLOSURE f 1
    CALL_CLOSURE 0 0
    PUSH_I32 7
    MAKE_CLOSURE g 1
    CALL_CLOSURE 0 0
    RET
.end

.func f params=1 locals=0 returns=0
    GET_CAPTURE 0
    GET_CAPTURE 0
    MUL
    HOSTCALL log.write
    PUSH_I32 3
    PUSH_BOOL true
    JMP_IF_TRUE second
    POP
    GET_CAPTURE 0
second:
    GET_CAPTURE 0
    MUL
    HOSTCALL log.write
    RET
    GET_CAPTURE 0
.end

.func g params=1 locals=0 returns=0
    GET_CAPTURE 0
    HOSTCALL log.write
    RET
.end
