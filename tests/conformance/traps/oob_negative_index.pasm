; One step out of bounds.
; trap: OOB at SET_INDEX
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    NEW_ARRAY 1
    PUSH_I32 -1
    PUSH_I32 0
    SET_INDEX
    HALT
.end
