; Handlers run at once, in order, each with its own copy of the arguments.
; out 0: -1
; out 0: [1,2]
; out 0: 0
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 0
    PUSH_I32 1
    PUSH_I32 2
    EMIT hit
    HOSTCALL log.write
    PUSH_I32 3
    EMIT unheard
    RET
.end

.func second params=2 locals=5 returns=0
    GET_LOCAL 0
    GET_LOCAL 1
    NEW_ARRAY 2
    HOSTCALL log.write
    RET
.end

.func first params=2 locals=0 returns=0
    GET_LOCAL 0
    GET_LOCAL 1
    SUB
    DUP
    SET_LOCAL 0
    HOSTCALL log.write
    RET
.end

.event hit params=2 first second
.event unheard params=1
