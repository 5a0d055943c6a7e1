; A handler cannot suspend.
; refused: SLEEP in an event handler
.func main params=0 locals=0 returns=0
    RET
.end

.func on params=0 locals=0 returns=0
    PUSH_I32 1
    SLEEP
    RET
.end

.event hit params=0 on
