; SLEEP takes an int.
; trap: TYPE at SLEEP
.func main params=0 locals=0 returns=0
    PUSH_F64 1.0
    SLEEP
    HALT
.end
