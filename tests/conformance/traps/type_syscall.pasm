; A float is not narrowed for a syscall.
; trap: TYPE at SYSCALL
.func main params=0 locals=0 returns=0
    PUSH_F64 1.0
    PUSH_I32 2
    HOSTCALL test.both
    HALT
.end
