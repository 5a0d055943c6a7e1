; Order and look-ups survive the removal of most entries.
; out 0: [997,998,999]
; out 0: 998
.caps log
.func main params=0 locals=2 returns=0
    NEW_MAP
    SET_LOCAL 0
    PUSH_I32 0
    SET_LOCAL 1
fill:
    GET_LOCAL 0
    GET_LOCAL 1
    GET_LOCAL 1
    MAP_SET
    GET_LOCAL 0
    GET_LOCAL 1
    PUSH_I32 3
    SUB
    MAP_REMOVE
    POP
    GET_LOCAL 1
    PUSH_I32 1
    ADD
    SET_LOCAL 1
    GET_LOCAL 1
    PUSH_I32 1000
    LT
    JMP_IF_TRUE fill
    GET_LOCAL 0
    MAP_KEYS
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_I32 998
    MAP_GET
    HOSTCALL log.write
    RET
.end
