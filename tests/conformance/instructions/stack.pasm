; The stack instructions.
; out 0: 1
; out 0: 2
; out 0: 3
; out 0: 3
; out 0: 4
.caps log
.func main params=0 locals=0 returns=0
    NOP
    PUSH_I32 1
    PUSH_I32 2
    SWAP
    HOSTCALL log.write
    HOSTCALL log.write
    PUSH_I32 3
    DUP
    HOSTCALL log.write
    HOSTCALL log.write
    PUSH_I32 4
    PUSH_I32 5
    POP
    PUSH_I32 6
    PUSH_I32 7
    POP_N 2
    HOSTCALL log.write
    RET
.end
