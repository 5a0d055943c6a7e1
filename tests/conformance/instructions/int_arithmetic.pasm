; Division truncates, and a remainder has the sign of the dividend.
; out 0: 9
; out 0: 5
; out 0: -14
; out 0: -3
; out 0: -1
; out 0: 1
; out 0: -7
; out 0: 7
; out 0: 3
; out 0: 4
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 7
    PUSH_I32 2
    ADD
    HOSTCALL log.write
    PUSH_I32 7
    PUSH_I32 2
    SUB
    HOSTCALL log.write
    PUSH_I32 7
    PUSH_I32 -2
    MUL
    HOSTCALL log.write
    PUSH_I32 -7
    PUSH_I32 2
    DIV
    HOSTCALL log.write
    PUSH_I32 -7
    PUSH_I32 2
    MOD
    HOSTCALL log.write
    PUSH_I32 7
    PUSH_I32 -2
    MOD
    HOSTCALL log.write
    PUSH_I32 7
    NEG
    HOSTCALL log.write
    PUSH_I32 -7
    ABS
    HOSTCALL log.write
    PUSH_I32 3
    PUSH_I32 4
    MIN
    HOSTCALL log.write
    PUSH_I32 3
    PUSH_I32 4
    MAX
    HOSTCALL log.write
    RET
.end
