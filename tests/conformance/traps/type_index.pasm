; An index is an int.
; trap: TYPE at GET_INDEX
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    NEW_ARRAY 1
    PUSH_F64 0.0
    GET_INDEX
    HALT
.end
