; The SYSC table is empty.
; refused: SYSC entry 0 does not exist
.func main params=0 locals=0 returns=0
    HOSTCALL 0
    RET
.end
