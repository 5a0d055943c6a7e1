; One step out of bounds.
; trap: OOB at ARRAY_SLICE
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    NEW_ARRAY 1
    PUSH_I32 1
    PUSH_I32 0
    ARRAY_SLICE
    HALT
.end
