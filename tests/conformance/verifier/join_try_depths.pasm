; Paths meet at one try depth.
; refused: unequal try depths
.func main params=0 locals=0 returns=0
    PUSH_BOOL true
    JMP_IF_TRUE end
    TRY_BEGIN caught
end:
    HALT
caught:
    HALT
.end
