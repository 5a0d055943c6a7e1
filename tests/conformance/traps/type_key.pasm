; Null is no key.
; trap: TYPE at MAP_SET
.func main params=0 locals=0 returns=0
    NEW_MAP
    PUSH_NULL
    PUSH_I32 1
    MAP_SET
    HALT
.end
