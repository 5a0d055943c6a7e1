; One step out of bounds.
; trap: OOB at SET_FIELD
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    NEW_RECORD 1
    PUSH_I32 0
    SET_FIELD 1
    HALT
.end
