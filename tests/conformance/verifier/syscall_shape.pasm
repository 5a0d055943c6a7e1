; So does a syscall.
; refused: stack underflow: SYSCALL
.caps log
.func main params=0 locals=0 returns=0
    HOSTCALL log.write
    RET
.end
