; Of two faults in one expression the earlier is reported.
; trap: TYPE at GET_FIELD
.func main params=0 locals=1 returns=0
    GET_LOCAL 0
    GET_FIELD 0
    PUSH_I32 1
    PUSH_I32 0
    DIV
    ADD
    HALT
.end
