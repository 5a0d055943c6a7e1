; Stacks count against the heap.
; limits: 0 10000 0
; trap: HEAP_LIMIT at CALL
.func main params=0 locals=0 returns=0
    CALL deep
    RET
.end

.func deep params=0 locals=50 returns=0
    CALL deep
    RET
.end
