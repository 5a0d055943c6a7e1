; A handler cannot suspend.
; refused: YIELD in an event handler
.func main params=0 locals=0 returns=0
    RET
.end

.func on params=0 locals=0 returns=0
    YIELD
    RET
.end

.event hit params=0 on
