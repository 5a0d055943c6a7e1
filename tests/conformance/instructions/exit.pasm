; A host function can halt the program.
; out 0: 1
; halts
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 1
    HOSTCALL log.write
    HOSTCALL sys.exit
    PUSH_I32 2
    HOSTCALL log.write
    RET
.end
