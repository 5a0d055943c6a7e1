; NaN is neither below, above nor equal, and a jump on that is no exception.
; out 0: false
; out 0: false
.caps log
.func main params=0 locals=1 returns=0
    PUSH_F64 -1.0
    SQRT
    SET_LOCAL 0
    GET_LOCAL 0
    GET_LOCAL 0
    EQ
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_I32 1
    GTE
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_I32 1
    LT
    JMP_IF_FALSE skip
    PUSH_I32 1
    HOSTCALL log.write
skip:
    GET_LOCAL 0
    PUSH_I32 1
    GTE
    JMP_IF_FALSE end
    PUSH_I32 2
    HOSTCALL log.write
end:
    NOP
    RET
.end
