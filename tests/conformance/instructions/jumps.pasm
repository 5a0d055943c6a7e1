; Conditional jumps, taken and not.
; out 0: 1
; out 0: 3
.caps log
.func main params=0 locals=0 returns=0
    PUSH_BOOL true
    JMP_IF_FALSE a
    PUSH_I32 1
    HOSTCALL log.write
a:
    PUSH_BOOL false
    JMP_IF_FALSE b
    PUSH_I32 2
    HOSTCALL log.write
b:
    PUSH_BOOL false
    JMP_IF_TRUE c
    PUSH_I32 3
    HOSTCALL log.write
c:
    PUSH_BOOL true
    JMP_IF_TRUE d
    PUSH_I32 4
    HOSTCALL log.write
d:
    JMP e
    PUSH_I32 5
    HOSTCALL log.write
e:
    NOP
    RET
.end
