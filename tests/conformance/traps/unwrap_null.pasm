; UNWRAP refuses null.
; trap: BAD_ARGUMENT at UNWRAP
.func main params=0 locals=0 returns=0
    PUSH_NULL
    UNWRAP
    HALT
.end
