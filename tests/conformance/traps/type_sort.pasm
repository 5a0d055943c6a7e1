; A sort takes one kind of item.
; trap: TYPE at ARRAY_SORT
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    PUSH_CONST "a"
    NEW_ARRAY 2
    ARRAY_SORT
    HALT
.end
