; A handler takes the event's parameters.
; refused: wrong shape: a handler of "hit"
.func main params=0 locals=0 returns=0
    RET
.end

.func idle params=0 locals=0 returns=0
    RET
.end

.event hit params=1 idle
