; What differs by path is left to run time.
; out 0: <function>
.caps log
.func main params=0 locals=1 returns=0
    PUSH_I32 1
    SET_LOCAL 0
    PUSH_BOOL true
    JMP_IF_FALSE call
    MAKE_CLOSURE say 0
    SET_LOCAL 0
call:
    GET_LOCAL 0
    CALL_CLOSURE 0 0
    RET
.end

.func say params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
