; A guard is not negative.
; trap: BAD_ARGUMENT at SET_GUARD
.func main params=0 locals=0 returns=0
    PUSH_I32 -1
    PUSH_I32 0
    PUSH_I32 0
    SET_GUARD
    HALT
.end
