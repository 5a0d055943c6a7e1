; Bitwise operators take ints.
; trap: TYPE at BIT_AND
.func main params=0 locals=0 returns=0
    PUSH_F64 1.0
    PUSH_I32 1
    BIT_AND
    HALT
.end
