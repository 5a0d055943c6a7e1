; A position is never cut to 32 bits.
; limits: 0 1048576 0
; out 0: [3,"no character 4294967296 in a string of 3"]
; out 0: bc
; out 0: ab
; out 0: null
; out 0: [20,"no character has the number 4294967361"]
; out 0: null
; out 0: [3,"index 4294967296 is outside an array of length 2"]
; out 0: [20,"there is no memory card slot 4294967296: they go from 0 to 31"]
; out 0: [20,"item 0 is not an int from 0 to 255"]
; out 0: [20,"there is no Ease 4294967296: they go from 0 to 6"]
.caps log mem
.func main params=0 locals=0 returns=0
    TRY_BEGIN caught0
    PUSH_CONST "abc"
    PUSH_I64 4294967296
    HOSTCALL str.at
    HOSTCALL log.write
    TRY_END
    JMP next0
caught0:
    NEW_ARRAY 2
    HOSTCALL log.write
next0:
    TRY_BEGIN caught1
    PUSH_CONST "abc"
    PUSH_I32 1
    PUSH_I64 4294967298
    HOSTCALL str.slice
    HOSTCALL log.write
    TRY_END
    JMP next1
caught1:
    NEW_ARRAY 2
    HOSTCALL log.write
next1:
    TRY_BEGIN caught2
    PUSH_CONST "abc"
    PUSH_I64 -4294967297
    PUSH_I32 2
    HOSTCALL str.slice
    HOSTCALL log.write
    TRY_END
    JMP next2
caught2:
    NEW_ARRAY 2
    HOSTCALL log.write
next2:
    TRY_BEGIN caught3
    PUSH_CONST "abc"
    PUSH_CONST "b"
    PUSH_I64 4294967296
    HOSTCALL str.find
    HOSTCALL log.write
    TRY_END
    JMP next3
caught3:
    NEW_ARRAY 2
    HOSTCALL log.write
next3:
    TRY_BEGIN caught4
    PUSH_I64 4294967361
    HOSTCALL str.from_code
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
    PUSH_I64 4294967296
    HOSTCALL json.at
    HOSTCALL log.write
    TRY_END
    JMP next5
caught5:
    NEW_ARRAY 2
    HOSTCALL log.write
next5:
    TRY_BEGIN caught6
    PUSH_I32 5
    PUSH_I32 6
    NEW_ARRAY 2
    DUP
    PUSH_I64 4294967296
    PUSH_NULL
    HOSTCALL json.set_at
    HOSTCALL log.write
    TRY_END
    JMP next6
caught6:
    NEW_ARRAY 2
    HOSTCALL log.write
next6:
    TRY_BEGIN caught7
    PUSH_I64 4294967296
    HOSTCALL mem.read
    HOSTCALL log.write
    TRY_END
    JMP next7
caught7:
    NEW_ARRAY 2
    HOSTCALL log.write
next7:
    TRY_BEGIN caught8
    PUSH_I32 0
    PUSH_I64 4294967303
    NEW_ARRAY 1
    HOSTCALL mem.write_bytes
    PUSH_NULL
    HOSTCALL log.write
    TRY_END
    JMP next8
caught8:
    NEW_ARRAY 2
    HOSTCALL log.write
next8:
    TRY_BEGIN caught9
    PUSH_F64 0.5
    PUSH_I64 4294967296
    HOSTCALL math.ease
    HOSTCALL log.write
    TRY_END
    JMP next9
caught9:
    NEW_ARRAY 2
    HOSTCALL log.write
next9:
    RET
.end
