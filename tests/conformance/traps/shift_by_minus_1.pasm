; A shift is 0 to 63.
; trap: OVERFLOW at SHR
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    PUSH_I32 -1
    SHR
    HALT
.end
