; Catching that grants 64 KiB, once a frame.
; limits: 0 1000 0
; out 0: heap limit exceeded
; out 0: 11
; out 0: 11
; trap: HEAP_LIMIT at ARRAY_FILL
.caps log
.func main params=0 locals=0 returns=0
    TRY_BEGIN a
    PUSH_I32 0
    PUSH_I32 1000
    ARRAY_FILL
    HALT
a:
    HOSTCALL log.write
    HOSTCALL log.write
    PUSH_I32 0
    PUSH_I32 4000
    ARRAY_FILL
    POP
    TRY_BEGIN b
    PUSH_I32 0
    PUSH_I32 1000
    ARRAY_FILL
    HALT
b:
    POP
    HOSTCALL log.write
    PUSH_I32 0
    PUSH_I32 1000
    ARRAY_FILL
    POP
    RET
.end
