; HALT ends the program, other coroutines and all.
; out 0: 1
; halts
.caps log
.func main params=0 locals=0 returns=0
    SPAWN other 0
    POP
    PUSH_I32 1
    HOSTCALL log.write
    HALT
.end

.func other params=0 locals=0 returns=0
    PUSH_I32 2
    HOSTCALL log.write
    RET
.end
