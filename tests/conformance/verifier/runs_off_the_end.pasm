; One path has no end.
; refused: runs off the end
.func main params=0 locals=0 returns=0
    PUSH_BOOL true
    JMP_IF_TRUE end
    RET
end:
    NOP
.end
