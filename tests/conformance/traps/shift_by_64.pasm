; A shift is 0 to 63.
; trap: OVERFLOW at SHL
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    PUSH_I32 64
    SHL
    HALT
.end
