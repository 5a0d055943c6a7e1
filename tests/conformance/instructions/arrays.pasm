; Reading, writing and resizing an array.
; out 0: [9,2,3,4]
; out 0: 2
; out 0: 4
; out 0: 3
; out 0: 2
; out 0: null
.caps log
.func main params=0 locals=1 returns=0
    PUSH_I32 1
    PUSH_I32 2
    NEW_ARRAY 2
    SET_LOCAL 0
    GET_LOCAL 0
    PUSH_I32 3
    ARRAY_PUSH
    GET_LOCAL 0
    PUSH_I32 0
    PUSH_I32 9
    SET_INDEX
    GET_LOCAL 0
    PUSH_I32 3
    PUSH_I32 4
    ARRAY_INSERT
    GET_LOCAL 0
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_I32 1
    ARRAY_REMOVE
    HOSTCALL log.write
    GET_LOCAL 0
    ARRAY_POP
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_I32 1
    GET_INDEX
    HOSTCALL log.write
    GET_LOCAL 0
    LEN
    HOSTCALL log.write
    NEW_ARRAY 0
    ARRAY_POP
    HOSTCALL log.write
    RET
.end
