; A count is never cut to 32 bits, and is not taken for a negative one.
; limits: 0 1048576 0
; out 0: [11,"heap limit exceeded"]
; out 0: [11,"heap limit exceeded"]
; out 0: 0
; out 0: [11,"heap limit exceeded"]
; out 0: [11,"heap limit exceeded"]
; out 0: [20,"the radix must be from 2 to 36, not 4294967306"]
; out 0: [20,"`decimals` is over 20"]
; out 0: [14,"integer overflow"]
.caps log
.func main params=0 locals=0 returns=0
    TRY_BEGIN caught0
    PUSH_CONST "x"
    PUSH_I64 4294967296
    PUSH_CONST " "
    HOSTCALL str.pad_start
    HOSTCALL log.write
    TRY_END
    JMP next0
caught0:
    NEW_ARRAY 2
    HOSTCALL log.write
next0:
    TRY_BEGIN caught1
    PUSH_CONST "x"
    PUSH_I64 4294967298
    PUSH_CONST " "
    HOSTCALL str.pad_end
    HOSTCALL log.write
    TRY_END
    JMP next1
caught1:
    NEW_ARRAY 2
    HOSTCALL log.write
next1:
    TRY_BEGIN caught2
    PUSH_CONST ""
    PUSH_I64 4294967296
    HOSTCALL str.repeat
    LEN
    HOSTCALL log.write
    TRY_END
    JMP next2
caught2:
    NEW_ARRAY 2
    HOSTCALL log.write
next2:
    TRY_BEGIN caught3
    PUSH_CONST "ab"
    PUSH_I64 4294967297
    HOSTCALL str.repeat
    HOSTCALL log.write
    TRY_END
    JMP next3
caught3:
    NEW_ARRAY 2
    HOSTCALL log.write
next3:
    TRY_BEGIN caught4
    PUSH_I32 7
    PUSH_I64 4294967299
    PUSH_I32 10
    HOSTCALL str.from_int
    HOSTCALL log.write
    TRY_END
    JMP next4
caught4:
    NEW_ARRAY 2
    HOSTCALL log.write
next4:
    TRY_BEGIN caught5
    PUSH_I32 7
    PUSH_I32 1
    PUSH_I64 4294967306
    HOSTCALL str.from_int
    HOSTCALL log.write
    TRY_END
    JMP next5
caught5:
    NEW_ARRAY 2
    HOSTCALL log.write
next5:
    TRY_BEGIN caught6
    PUSH_F64 1.5
    PUSH_I64 4294967297
    HOSTCALL str.from_float
    HOSTCALL log.write
    TRY_END
    JMP next6
caught6:
    NEW_ARRAY 2
    HOSTCALL log.write
next6:
    TRY_BEGIN caught7
    PUSH_I32 2
    PUSH_I64 4294967297
    HOSTCALL math.pow_int
    HOSTCALL log.write
    TRY_END
    JMP next7
caught7:
    NEW_ARRAY 2
    HOSTCALL log.write
next7:
    RET
.end
