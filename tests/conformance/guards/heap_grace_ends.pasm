; The grant ends with the frame.
; limits: 0 1000 0
; trap: HEAP_LIMIT at ARRAY_FILL
.func main params=0 locals=0 returns=0
    TRY_BEGIN a
    PUSH_I32 0
    PUSH_I32 1000
    ARRAY_FILL
    HALT
a:
    POP_N 2
    YIELD
    FRAME_SYNC
    PUSH_I32 0
    PUSH_I32 1000
    ARRAY_FILL
    POP
    RET
.end
