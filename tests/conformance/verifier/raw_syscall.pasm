; Only the loader writes SYSCALL.
; refused: offset 6: raw SYSCALL
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    SYSCALL 0
    RET
.end
