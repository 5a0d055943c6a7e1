; Nothing passes the entry arguments.
; refused: entry function
.func main params=1 locals=0 returns=0
    RET
.end
