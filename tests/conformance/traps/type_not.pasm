; NOT takes a bool.
; trap: TYPE at NOT
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    NOT
    HALT
.end
