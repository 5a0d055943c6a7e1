; A callee may yield while its caller has operands.
; out 0: 1
; out 1: 1
; out 1: {}
.caps log
.func main params=0 locals=0 returns=0
    NEW_MAP
    PUSH_I32 1
    CALL twice
    HOSTCALL log.write
    RET
.end

.func twice params=1 locals=0 returns=0
    GET_LOCAL 0
    HOSTCALL log.write
    YIELD
    FRAME_SYNC
    GET_LOCAL 0
    HOSTCALL log.write
    RET
.end
