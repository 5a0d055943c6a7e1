; The instructions that work on a whole array.
; out 0: [7,7,3,1,7,7,3,1]
; out 0: 3
; out 0: -1
; out 0: [7,3,1]
; out 0: []
; out 0: [1,3,7,7]
.caps log
.func main params=0 locals=1 returns=0
    PUSH_I32 7
    PUSH_I32 2
    ARRAY_FILL
    SET_LOCAL 0
    GET_LOCAL 0
    PUSH_I32 3
    PUSH_I32 1
    NEW_ARRAY 2
    ARRAY_EXTEND
    GET_LOCAL 0
    GET_LOCAL 0
    ARRAY_EXTEND
    GET_LOCAL 0
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_F64 1.0
    ARRAY_FIND
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_I32 8
    ARRAY_FIND
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_I32 1
    PUSH_I32 4
    ARRAY_SLICE
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_I32 8
    PUSH_I32 8
    ARRAY_SLICE
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_I32 4
    ARRAY_TRUNCATE
    GET_LOCAL 0
    PUSH_I32 99
    ARRAY_TRUNCATE
    GET_LOCAL 0
    ARRAY_REVERSE
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
