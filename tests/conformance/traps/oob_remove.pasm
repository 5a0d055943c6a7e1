; One step out of bounds.
; trap: OOB at ARRAY_REMOVE
.func main params=0 locals=0 returns=0
    NEW_ARRAY 0
    PUSH_I32 0
    ARRAY_REMOVE
    HALT
.end
