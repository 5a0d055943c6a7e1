; Paths meet at one height.
; refused: unequal stack heights
.func main params=0 locals=0 returns=0
    PUSH_BOOL true
    JMP_IF_TRUE end
    PUSH_I32 1
end:
    HALT
.end
