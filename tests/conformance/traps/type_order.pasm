; A string and a number have no order.
; trap: TYPE at LT
.func main params=0 locals=0 returns=0
    PUSH_CONST "a"
    PUSH_I32 1
    LT
    HALT
.end
