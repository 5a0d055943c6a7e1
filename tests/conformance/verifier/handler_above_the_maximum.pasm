; A handler needs room for its two values.
; refused: above the declared maximum
.func main params=0 locals=0 returns=0 max_stack=1
    TRY_BEGIN caught
caught:
    HALT
.end
