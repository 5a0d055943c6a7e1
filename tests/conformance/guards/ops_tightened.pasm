; A program may tighten a guard where the host has none.
; trap: OPCODE_BUDGET at JMP
.func main params=0 locals=0 returns=0
    PUSH_I32 500
    PUSH_I32 0
    PUSH_I32 0
    SET_GUARD
spin:
    JMP spin
.end
