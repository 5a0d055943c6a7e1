; A condition is a bool.
; trap: TYPE at JMP_IF_TRUE
.func main params=0 locals=0 returns=0
    PUSH_I32 0
    JMP_IF_TRUE end
end:
    NOP
    HALT
.end
