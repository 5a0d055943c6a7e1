; TRAP traps.
; trap: EXPLICIT at TRAP
.func main params=0 locals=0 returns=0
    TRAP
.end
