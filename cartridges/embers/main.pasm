; Embers: catch the falling embers in the brazier. Three on the ground end the game.
;
; The assembly example. Every ember is a coroutine, and so is the fire that throws them.
; Assembly has no default arguments, so each host call is given all of its own.
;
; globals: 0 the brazier's x, 1 score, 2 lives (0 between games), 3 best score, 4 frames of glow

.func main params=0 locals=0 returns=0
    PUSH_I32 160
    SET_GLOBAL 0
    PUSH_I32 0          ; slot
    PUSH_I32 0          ; if it is empty
    HOSTCALL mem.read_int
    SET_GLOBAL 3
    SPAWN fire 0
    POP
frame:
    CALL steer
    CALL draw_night
    CALL draw_brazier
    PUSH_I32 1          ; words go in front of the embers
    HOSTCALL gfx.layer
    CALL draw_score
    GET_GLOBAL 2
    PUSH_I32 0
    GT
    JMP_IF_TRUE wait
    CALL title
wait:
    YIELD
    FRAME_SYNC
    JMP frame
.end

.func steer params=0 locals=0 returns=0
    PUSH_I32 0          ; pad
    HOSTCALL input.direction
    POP                 ; up and down do nothing
    PUSH_I32 4
    MUL
    GET_GLOBAL 0
    ADD
    PUSH_I32 22
    MAX
    PUSH_I32 298
    MIN
    SET_GLOBAL 0
    RET
.end

; Shown between games. A starts the next.
.func title params=0 locals=0 returns=0
    PUSH_CONST "EMBERS"
    PUSH_I32 160
    PUSH_I32 42
    PUSH_I32 4
    CALL write
    PUSH_CONST "Left and right to catch them. Press A."
    PUSH_I32 160
    PUSH_I32 92
    PUSH_I32 1
    CALL write
    PUSH_I32 4          ; Button.A
    PUSH_I32 0          ; pad
    HOSTCALL input.pressed
    JMP_IF_FALSE done
    PUSH_I32 0
    SET_GLOBAL 1
    PUSH_I32 3
    SET_GLOBAL 2
    PUSH_CONST "t200 o4 l16 c e g > c8"
    CALL play
done:
    RET
.end

; Throws an ember every 50 frames at first, and sooner as the score rises.
; locals: 0 the last ember's x, 1 frames until the next
.func fire params=0 locals=2 returns=0
    PUSH_I32 160
    SET_LOCAL 0
again:
    PUSH_I32 50
    GET_GLOBAL 1
    SUB
    PUSH_I32 18
    MAX
    SET_LOCAL 1
    GET_LOCAL 1
    SLEEP
    FRAME_SYNC
    GET_LOCAL 0         ; no further from the last than the brazier can go
    GET_LOCAL 1
    PUSH_I32 4
    MUL
    SUB
    PUSH_I32 24
    MAX
    GET_LOCAL 0
    GET_LOCAL 1
    PUSH_I32 4
    MUL
    ADD
    PUSH_I32 296
    MIN
    HOSTCALL random.int
    DUP
    SET_LOCAL 0
    SPAWN ember 1
    POP
    JMP again
.end

; One ember, from the sky to the brazier or the ground.
; locals: 0 x, 1 y, 2 speed, 3 lives when it was thrown
.func ember params=1 locals=3 returns=0
    PUSH_I32 -8
    SET_LOCAL 1
    GET_GLOBAL 1
    PUSH_F64 0.03
    MUL
    PUSH_F64 1.2
    ADD
    SET_LOCAL 2
    GET_GLOBAL 2
    SET_LOCAL 3
fall:
    GET_LOCAL 1
    GET_LOCAL 2
    ADD
    SET_LOCAL 1
    GET_LOCAL 0
    GET_LOCAL 1
    CALL draw_ember
    GET_LOCAL 1
    PUSH_I32 148
    GTE
    JMP_IF_TRUE landed
    YIELD
    FRAME_SYNC
    JMP fall
landed:
    GET_LOCAL 3         ; it counts only if it was thrown in a game, and lands in one
    GET_GLOBAL 2
    MIN
    PUSH_I32 0
    EQ
    JMP_IF_TRUE done
    GET_LOCAL 0
    GET_GLOBAL 0
    SUB
    ABS
    PUSH_I32 24
    GT
    JMP_IF_TRUE missed
    CALL caught
done:
    RET
missed:
    CALL lose_life
    RET
.end

.func caught params=0 locals=0 returns=0
    GET_GLOBAL 1
    PUSH_I32 1
    ADD
    SET_GLOBAL 1
    PUSH_I32 12
    SET_GLOBAL 4
    PUSH_CONST "t240 o5 l32 g > c e"
    CALL play
    GET_GLOBAL 1
    GET_GLOBAL 3
    GT
    JMP_IF_FALSE done
    GET_GLOBAL 1
    SET_GLOBAL 3
    PUSH_I32 0          ; slot
    GET_GLOBAL 3
    HOSTCALL mem.save
done:
    RET
.end

.func lose_life params=0 locals=0 returns=0
    GET_GLOBAL 2
    PUSH_I32 1
    SUB
    DUP
    SET_GLOBAL 2
    PUSH_I32 0
    EQ
    JMP_IF_TRUE game_over
    PUSH_CONST "t200 o3 l16 e c"
    CALL play
    RET
game_over:
    PUSH_CONST "t120 o3 l8 g e c < g4"
    CALL play
    RET
.end

; play(mml)
.func play params=1 locals=0 returns=0
    GET_LOCAL 0
    PUSH_F64 0.7        ; volume
    PUSH_F64 0.0        ; pan
    PUSH_F64 1.0        ; pitch
    PUSH_BOOL false     ; looped
    PUSH_I32 0          ; priority
    HOSTCALL audio.play
    POP
    RET
.end

; locals: 0 the star being drawn
.func draw_night params=0 locals=1 returns=0
    PUSH_I32 0x140f24
    HOSTCALL gfx.clear
    PUSH_I32 48
    SET_LOCAL 0
star:
    GET_LOCAL 0         ; powers scatter the stars without a table
    DUP
    MUL
    PUSH_I32 37
    MUL
    PUSH_I32 317
    MOD
    GET_LOCAL 0
    PUSH_I32 53
    MUL
    PUSH_I32 131
    MOD
    PUSH_I32 0x6c6494
    HOSTCALL gfx.pixel
    GET_LOCAL 0
    PUSH_I32 1
    SUB
    DUP
    SET_LOCAL 0
    PUSH_I32 0
    GT
    JMP_IF_TRUE star
    PUSH_I32 50         ; the hills
    PUSH_I32 250
    PUSH_I32 125
    PUSH_I32 0x221a3a
    HOSTCALL gfx.circle
    PUSH_I32 255
    PUSH_I32 300
    PUSH_I32 165
    PUSH_I32 0x2b2044
    HOSTCALL gfx.circle
    PUSH_I32 0          ; the ground
    PUSH_I32 168
    PUSH_I32 320
    PUSH_I32 12
    PUSH_I32 0x0c0914
    PUSH_I32 0
    HOSTCALL gfx.rect
    RET
.end

.func draw_brazier params=0 locals=0 returns=0
    GET_GLOBAL 4
    PUSH_I32 1
    SUB
    PUSH_I32 0
    MAX
    SET_GLOBAL 4
    PUSH_I32 17         ; the coals, which flare after a catch
    PUSH_I32 146
    GET_GLOBAL 4
    SUB
    PUSH_I32 14
    PUSH_I32 0xff7a2e
    CALL draw_part
    PUSH_I32 9
    PUSH_I32 148
    GET_GLOBAL 4
    SUB
    PUSH_I32 12
    PUSH_I32 0xffd866
    CALL draw_part
    PUSH_I32 4          ; the stem
    PUSH_I32 156
    PUSH_I32 12
    PUSH_I32 0x55465c
    CALL draw_part
    PUSH_I32 11         ; the foot
    PUSH_I32 165
    PUSH_I32 4
    PUSH_I32 0x75627a
    CALL draw_part
    PUSH_I32 19         ; the bowl
    PUSH_I32 151
    PUSH_I32 10
    PUSH_I32 0x75627a
    CALL draw_part
    PUSH_I32 22         ; its rim
    PUSH_I32 150
    PUSH_I32 4
    PUSH_I32 0xb39ba6
    CALL draw_part
    RET
.end

; draw_part(half_width, y, height, color): a rounded box, centred on the brazier
.func draw_part params=4 locals=0 returns=0
    GET_GLOBAL 0
    GET_LOCAL 0
    SUB
    GET_LOCAL 1
    GET_LOCAL 0
    PUSH_I32 2
    MUL
    GET_LOCAL 2
    GET_LOCAL 3
    PUSH_I32 5          ; radius
    HOSTCALL gfx.rect
    RET
.end

; draw_ember(x, y)
.func draw_ember params=2 locals=0 returns=0
    GET_LOCAL 0         ; the tail
    GET_LOCAL 1
    PUSH_I32 6
    SUB
    PUSH_I32 2
    PUSH_I32 0xa8321e
    HOSTCALL gfx.circle
    GET_LOCAL 0
    GET_LOCAL 1
    PUSH_I32 4
    PUSH_I32 0xff7a2e
    HOSTCALL gfx.circle
    GET_LOCAL 0
    GET_LOCAL 1
    PUSH_I32 2
    PUSH_I32 0xffd866
    HOSTCALL gfx.circle
    RET
.end

.func draw_score params=0 locals=0 returns=0
    PUSH_CONST "Score "
    GET_GLOBAL 1
    PUSH_CONST "      Lives "
    GET_GLOBAL 2
    PUSH_CONST "      Best "
    GET_GLOBAL 3
    CONCAT 6
    PUSH_I32 160
    PUSH_I32 5
    PUSH_I32 1
    CALL write
    RET
.end

; write(text, x, y, scale), centred on x
.func write params=4 locals=0 returns=0
    GET_LOCAL 0
    GET_LOCAL 1
    GET_LOCAL 2
    PUSH_I32 0xffe9c9
    GET_LOCAL 3
    PUSH_I32 1          ; Align.Center
    PUSH_NULL           ; no outline
    PUSH_I32 0xa8321e   ; shadow
    HOSTCALL gfx.text
    RET
.end
