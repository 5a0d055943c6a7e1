; A closure of another shape traps.
; trap: TYPE at CALL_CLOSURE
.func main params=0 locals=0 returns=0
    MAKE_CLOSURE f 0
    SET_GLOBAL 0
    PUSH_I32 1
    GET_GLOBAL 0
    CALL_CLOSURE 1 0
    HALT
.end

.func f params=1 locals=0 returns=0
    RET
.end
