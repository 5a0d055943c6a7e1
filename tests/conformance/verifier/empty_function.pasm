; A function has code.
; refused: bad function bounds
.func main params=0 locals=0 returns=0
.end
