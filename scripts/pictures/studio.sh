# Each screen of the studio, on a game that is started from the first template.

click() { xdotool mousemove "$1" "$2" click 1; }
drag() { xdotool mousemove "$1" "$2" mousedown 1 mousemove "$3" "$4" mouseup 1; }

# Saves the window once it has not changed for two seconds.
shoot_studio() {
    await is_still
    convert after.png -strip "made/studio-$1.png"
}

open_display
open_window studio
await is_still
xdotool type 'Gem hunt'
shoot_studio start
xdotool key Return
await is_still
xdotool key F5 keydown Down sleep 0.4 keyup Down keydown Right sleep 1.5 keyup Right key Escape

click 400 476
xdotool key Return type 'gfx.cir'
shoot_studio code
xdotool key ctrl+z ctrl+z ctrl+2
click 610 64
click 320 636
xdotool mousemove 560 700
shoot_studio sprites

xdotool key ctrl+3
click 110 161
drag 50 460 146 460
xdotool mousemove 600 520
shoot_studio maps
xdotool key ctrl+4 mousemove 560 700
shoot_studio sounds
xdotool key ctrl+5
shoot_studio music

xdotool key ctrl+6
click 760 152
await test -e Brasa/gem-hunt/tests/play.replay
click 560 184
# The notice of the recording goes after some seconds.
xdotool mousemove 560 700 sleep 7
shoot_studio project
close_window
