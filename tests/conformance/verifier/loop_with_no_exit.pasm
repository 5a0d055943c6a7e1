; A loop need not have a way out.
; out 0: 1
; halts
.caps log
.func main params=0 locals=0 returns=0
again:
    PUSH_I32 1
    HOSTCALL log.write
    HOSTCALL sys.exit
    JMP again
.end
