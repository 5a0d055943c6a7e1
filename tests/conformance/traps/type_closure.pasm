; What the verifier cannot know is checked at run time.
; trap: TYPE at CALL_CLOSURE
.func main params=0 locals=0 returns=0
    GET_GLOBAL 0
    CALL_CLOSURE 0 0
    HALT
.end
