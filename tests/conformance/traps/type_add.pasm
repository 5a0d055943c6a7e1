; ADD joins only two strings.
; trap: TYPE at ADD
.func main params=0 locals=0 returns=0
    PUSH_CONST "a"
    PUSH_I32 1
    ADD
    HALT
.end
