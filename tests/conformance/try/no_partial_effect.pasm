; A trapping instruction changes nothing.
; out 0: [2,"a",1]
; out 0: 5
.caps log
.func main params=0 locals=2 returns=0
    PUSH_I32 2
    PUSH_CONST "a"
    PUSH_I32 1
    NEW_ARRAY 3
    SET_LOCAL 0
    PUSH_I32 5
    SET_LOCAL 1
    TRY_BEGIN a
    GET_LOCAL 0
    ARRAY_SORT
    HALT
a:
    POP_N 2
    TRY_BEGIN b
    GET_LOCAL 1
    PUSH_NULL
    ADD
    SET_LOCAL 1
    HALT
b:
    POP_N 2
    GET_LOCAL 0
    HOSTCALL log.write
    GET_LOCAL 1
    HOSTCALL log.write
    RET
.end
