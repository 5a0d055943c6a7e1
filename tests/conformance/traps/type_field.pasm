; An array has no fields.
; trap: TYPE at GET_FIELD
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    NEW_ARRAY 1
    GET_FIELD 0
    HALT
.end
