; An uncaught RAISE is EXPLICIT, whatever its own code.
; trap: EXPLICIT at RAISE
.func main params=0 locals=0 returns=0
    PUSH_I32 99
    PUSH_CONST "why"
    RAISE
.end
