; A map keeps insertion order, and a key that comes back goes last.
; out 0: 1
; out 0: {"2":5,"c":3,"a":4}
; out 0: [2,"c","a"]
; out 0: [5,3,4]
; out 0: false
; out 0: 3
; out 0: null
; out 0: 3
; out 0: 0
.caps log
.func main params=0 locals=1 returns=0
    NEW_MAP
    SET_LOCAL 0
    GET_LOCAL 0
    PUSH_CONST "a"
    PUSH_I32 1
    MAP_SET
    GET_LOCAL 0
    PUSH_I32 2
    PUSH_I32 2
    MAP_SET
    GET_LOCAL 0
    PUSH_CONST "c"
    PUSH_I32 3
    MAP_SET
    GET_LOCAL 0
    PUSH_CONST ""
    PUSH_CONST "a"
    ADD
    MAP_REMOVE
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_CONST "a"
    PUSH_I32 4
    MAP_SET
    GET_LOCAL 0
    PUSH_I32 2
    PUSH_I32 5
    MAP_SET
    GET_LOCAL 0
    HOSTCALL log.write
    GET_LOCAL 0
    MAP_KEYS
    HOSTCALL log.write
    GET_LOCAL 0
    MAP_VALUES
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_F64 2.0
    MAP_HAS
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_CONST "c"
    MAP_GET
    HOSTCALL log.write
    GET_LOCAL 0
    PUSH_CONST "z"
    MAP_GET
    HOSTCALL log.write
    GET_LOCAL 0
    COPY
    GET_LOCAL 0
    MAP_CLEAR
    LEN
    HOSTCALL log.write
    GET_LOCAL 0
    LEN
    HOSTCALL log.write
    RET
.end
