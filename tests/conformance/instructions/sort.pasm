; Numbers sort with NaN last, and strings by their bytes.
; out 0: [-3,0.5,2,null]
; out 0: ["B","a","b"]
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 2
    PUSH_F64 -1.0
    SQRT
    PUSH_F64 0.5
    PUSH_I32 -3
    NEW_ARRAY 4
    DUP
    ARRAY_SORT
    HOSTCALL log.write
    PUSH_CONST "b"
    PUSH_CONST "B"
    PUSH_CONST "a"
    NEW_ARRAY 3
    DUP
    ARRAY_SORT
    HOSTCALL log.write
    RET
.end
