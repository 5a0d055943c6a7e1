; Text has a depth limit.
; trap: LIMIT at CONCAT
.func main params=0 locals=0 returns=0
    NEW_ARRAY 0
    DUP
    DUP
    ARRAY_PUSH
    CONCAT 1
    HALT
.end
