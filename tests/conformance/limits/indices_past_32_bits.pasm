; An index or length is never cut to 32 bits.
; limits: 0 1048576 0
; out 0: [3,"index 4294967296 is outside an array of length 2"]
; out 0: [3,"index 4294967297 is outside an array of length 2"]
; out 0: [3,"index 4294967296 is outside an array of length 2"]
; out 0: [3,"index 4294967296 is outside an array of length 2"]
; out 0: [3,"index 4294967297 is outside an array of length 2"]
; out 0: [5,6]
; out 0: [11,"heap limit exceeded"]
; out 0: false
.caps log
.func main params=0 locals=0 returns=0
    TRY_BEGIN caught0
    PUSH_I32 5
    PUSH_I32 6
    NEW_ARRAY 2
    PUSH_I64 4294967296
    GET_INDEX
    HOSTCALL log.write
    TRY_END
    JMP next0
caught0:
    NEW_ARRAY 2
    HOSTCALL log.write
next0:
    TRY_BEGIN caught1
    PUSH_I32 5
    PUSH_I32 6
    NEW_ARRAY 2
    DUP
    PUSH_I64 4294967297
    PUSH_NULL
    SET_INDEX
    HOSTCALL log.write
    TRY_END
    JMP next1
caught1:
    NEW_ARRAY 2
    HOSTCALL log.write
next1:
    TRY_BEGIN caught2
    PUSH_I32 5
    PUSH_I32 6
    NEW_ARRAY 2
    DUP
    PUSH_I64 4294967296
    PUSH_NULL
    ARRAY_INSERT
    HOSTCALL log.write
    TRY_END
    JMP next2
caught2:
    NEW_ARRAY 2
    HOSTCALL log.write
next2:
    TRY_BEGIN caught3
    PUSH_I32 5
    PUSH_I32 6
    NEW_ARRAY 2
    PUSH_I64 4294967296
    ARRAY_REMOVE
    HOSTCALL log.write
    TRY_END
    JMP next3
caught3:
    NEW_ARRAY 2
    HOSTCALL log.write
next3:
    TRY_BEGIN caught4
    PUSH_I32 5
    PUSH_I32 6
    NEW_ARRAY 2
    PUSH_I32 0
    PUSH_I64 4294967297
    ARRAY_SLICE
    HOSTCALL log.write
    TRY_END
    JMP next4
caught4:
    NEW_ARRAY 2
    HOSTCALL log.write
next4:
    TRY_BEGIN caught5
    PUSH_I32 5
    PUSH_I32 6
    NEW_ARRAY 2
    DUP
    PUSH_I64 4294967297
    ARRAY_TRUNCATE
    HOSTCALL log.write
    TRY_END
    JMP next5
caught5:
    NEW_ARRAY 2
    HOSTCALL log.write
next5:
    TRY_BEGIN caught6
    PUSH_NULL
    PUSH_I64 4294967297
    ARRAY_FILL
    HOSTCALL log.write
    TRY_END
    JMP next6
caught6:
    NEW_ARRAY 2
    HOSTCALL log.write
next6:
    TRY_BEGIN caught7
    NEW_MAP
    DUP
    PUSH_I32 1
    PUSH_I32 2
    MAP_SET
    PUSH_I64 4294967297
    MAP_HAS
    HOSTCALL log.write
    TRY_END
    JMP next7
caught7:
    NEW_ARRAY 2
    HOSTCALL log.write
next7:
    RET
.end
