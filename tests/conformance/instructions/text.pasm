; An object is compact JSON, and LEN counts characters.
; out 0: ["a\"\n",null,1.5,{},"<task>"]
; out 0: n=1true
; out 0: 3
.caps log
.func main params=0 locals=0 returns=0
    PUSH_CONST "a\"\n"
    PUSH_NULL
    PUSH_F64 1.5
    NEW_MAP
    TASK_SELF
    NEW_ARRAY 5
    HOSTCALL log.write
    PUSH_CONST "n="
    PUSH_I32 1
    PUSH_BOOL true
    CONCAT 3
    HOSTCALL log.write
    PUSH_CONST "añ€"
    LEN
    HOSTCALL log.write
    RET
.end
