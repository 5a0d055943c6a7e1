; The handler gets the stack as it was at TRY_BEGIN, the code, and the message.
; out 0: division by zero
; out 0: 13
; out 0: 7
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 7
    TRY_BEGIN caught
    PUSH_I32 8
    PUSH_I32 9
    PUSH_I32 0
    DIV
    HALT
caught:
    HOSTCALL log.write
    HOSTCALL log.write
    HOSTCALL log.write
    RET
.end
