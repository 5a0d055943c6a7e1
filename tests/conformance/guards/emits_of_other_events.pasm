; Other events do not count.
; limits: 0 0 1
; out 0: 1
.caps log
.func main params=0 locals=0 returns=0
    EMIT outer
    PUSH_I32 1
    HOSTCALL log.write
    RET
.end

.func a params=0 locals=0 returns=0
    EMIT inner
    EMIT inner
    EMIT inner
    RET
.end

.func b params=0 locals=0 returns=0
    RET
.end

.event outer params=0 a
.event inner params=0 b
