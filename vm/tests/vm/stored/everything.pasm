; Its snapshots hold every stored type. They are kept in everything.snapshots, so never change it.
.caps log
.func main params=0 locals=2 returns=0
    NEW_MAP
    SET_GLOBAL 0
    GET_GLOBAL 0
    PUSH_CONST "key"
    PUSH_F64 -1.5
    SQRT
    MAP_SET
    GET_GLOBAL 0
    PUSH_I32 7
    PUSH_BOOL true
    PUSH_NULL
    PUSH_CONST "é"
    PUSH_I32 12
    CONCAT 2
    NEW_RECORD 3
    MAP_SET
    PUSH_CONST "captured"
    MAKE_CLOSURE show 1
    SET_LOCAL 0
    TRY_BEGIN plain
    PUSH_I32 1
    PUSH_I32 0
    DIV
    TRAP
plain:
    NEW_ARRAY 2
    SET_GLOBAL 1
    SPAWN sleeper 0
    SET_LOCAL 1
    SPAWN yielder 0
    POP
    TRY_BEGIN heavy
    EMIT ping
    YIELD
    FRAME_SYNC
    PUSH_I32 100000
    PUSH_I32 4000
    PUSH_I32 4
    SET_GUARD
    PUSH_NULL
    PUSH_I32 300
    ARRAY_FILL
    SET_GLOBAL 2
    YIELD
    FRAME_SYNC
    TRY_END
    TRAP
heavy:
    HOSTCALL log.write
    SET_GLOBAL 2
    YIELD
    FRAME_SYNC
    GET_LOCAL 0
    CALL_CLOSURE 0 0
    GET_GLOBAL 0
    GET_GLOBAL 1
    GET_LOCAL 1
    TASK_DONE
    CONCAT 3
    HOSTCALL log.write
    TRAP
.end
.func show params=1 locals=0 returns=0
    GET_CAPTURE 0
    HOSTCALL log.write
    RET
.end
.func sleeper params=0 locals=0 returns=0
    PUSH_I32 2
    SLEEP
    PUSH_CONST "sleeping"
    HOSTCALL log.write
    FRAME_SYNC
    RET
.end
.func yielder params=0 locals=0 returns=0
again:
    YIELD
    PUSH_CONST "yielding"
    HOSTCALL log.write
    FRAME_SYNC
    JMP again
.end
.func pong params=0 locals=0 returns=0
    PUSH_CONST "pong"
    HOSTCALL log.write
    RET
.end
.event ping params=0 pong pong
