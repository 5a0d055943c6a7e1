; An allocation that would pass that traps before it is made.
; limits: 0 471 0
; trap: HEAP_LIMIT at ARRAY_FILL
.func main params=0 locals=0 returns=0
    PUSH_I32 0
    PUSH_I32 100
    ARRAY_FILL
    POP
    RET
.end
