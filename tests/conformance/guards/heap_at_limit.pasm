; The entry takes 256 bytes and the array 1,632.
; limits: 0 1888 0
; out 1: 1
.caps log
.func main params=0 locals=0 returns=0
    PUSH_I32 0
    PUSH_I32 100
    ARRAY_FILL
    SET_GLOBAL 0
    YIELD
    FRAME_SYNC
    PUSH_I32 1
    HOSTCALL log.write
    RET
.end
