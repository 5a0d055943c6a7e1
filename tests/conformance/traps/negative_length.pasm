; A length is not negative.
; trap: BAD_ARGUMENT at ARRAY_FILL
.func main params=0 locals=0 returns=0
    PUSH_I32 0
    PUSH_I32 -1
    ARRAY_FILL
    HALT
.end
