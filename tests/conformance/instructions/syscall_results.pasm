; A syscall widens an int for a float parameter, and gives its results in order.
; out 0: 1
; out 0: 0.5
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    PUSH_I32 2
    HOSTCALL test.both
    HOSTCALL log.write
    PUSH_I32 4
    DIV
    HOSTCALL log.write
    RET
.end
