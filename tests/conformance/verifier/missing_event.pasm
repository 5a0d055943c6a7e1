; There is no such event.
; refused: event 0 does not exist
.func main params=0 locals=0 returns=0
    EMIT 0
    HALT
.end
