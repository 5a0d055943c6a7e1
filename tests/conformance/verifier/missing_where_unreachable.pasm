; Operands are checked even where no path leads.
; refused: global 4096 does not exist
.func main params=0 locals=0 returns=0
    RET
    SET_GLOBAL 4096
.end
