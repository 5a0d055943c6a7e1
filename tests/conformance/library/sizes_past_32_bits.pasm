; Under a very large limit, the exact size decides between LIMIT and HEAP_LIMIT.
; limits: 0 4294967296 0
; out 0: [19,"one object cannot be larger than 1 GiB"]
; out 0: [11,"heap limit exceeded"]
; out 0: [11,"heap limit exceeded"]
; out 0: [11,"heap limit exceeded"]
.caps log
.func main params=0 locals=0 returns=0
    TRY_BEGIN caught0
    PUSH_CONST "ab"
    PUSH_I64 4294967296
    HOSTCALL str.repeat
    HOSTCALL log.write
    TRY_END
    JMP next0
caught0:
    NEW_ARRAY 2
    HOSTCALL log.write
next0:
    TRY_BEGIN caught1
    PUSH_CONST "ab"
    PUSH_I64 17179869184
    HOSTCALL str.repeat
    HOSTCALL log.write
    TRY_END
    JMP next1
caught1:
    NEW_ARRAY 2
    HOSTCALL log.write
next1:
    TRY_BEGIN caught2
    PUSH_CONST "x"
    PUSH_I32 200000
    HOSTCALL str.repeat
    PUSH_I32 200000
    ARRAY_FILL
    PUSH_CONST ""
    HOSTCALL str.join
    HOSTCALL log.write
    TRY_END
    JMP next2
caught2:
    NEW_ARRAY 2
    HOSTCALL log.write
next2:
    TRY_BEGIN caught3
    PUSH_CONST "x"
    PUSH_I32 200000
    HOSTCALL str.repeat
    PUSH_CONST "x"
    PUSH_CONST "x"
    PUSH_I32 200000
    HOSTCALL str.repeat
    HOSTCALL str.replace
    HOSTCALL log.write
    TRY_END
    JMP next3
caught3:
    NEW_ARRAY 2
    HOSTCALL log.write
next3:
    RET
.end
