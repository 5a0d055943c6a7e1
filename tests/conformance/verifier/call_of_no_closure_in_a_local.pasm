; Nor is a string that went through a local.
; refused: no closure
.func main params=0 locals=1 returns=0
    PUSH_CONST "a"
    SET_LOCAL 0
    GET_LOCAL 0
    DUP
    CALL_CLOSURE 0 0
    HALT
.end
