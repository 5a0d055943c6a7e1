; Under a very large limit, the exact size decides between LIMIT and HEAP_LIMIT.
; limits: 0 274877906944 0
; out 0: [19,"one object cannot be larger than 1 GiB"]
; out 0: [11,"heap limit exceeded"]
.caps log
.func main params=0 locals=0 returns=0
    TRY_BEGIN caught0
    PUSH_NULL
    PUSH_I64 4294967296
    ARRAY_FILL
    HOSTCALL log.write
    TRY_END
    JMP next0
caught0:
    NEW_ARRAY 2
    HOSTCALL log.write
next0:
    TRY_BEGIN caught1
    PUSH_NULL
    PUSH_I64 1099511627776
    ARRAY_FILL
    HOSTCALL log.write
    TRY_END
    JMP next1
caught1:
    NEW_ARRAY 2
    HOSTCALL log.write
next1:
    RET
.end
