; Execution goes on until FRAME_SYNC.
; out 0: 1
; out 1: 2
.caps log
.func main params=0 locals=0 returns=0
    YIELD
    PUSH_I32 1
    HOSTCALL log.write
    FRAME_SYNC
    PUSH_I32 2
    HOSTCALL log.write
    RET
.end
