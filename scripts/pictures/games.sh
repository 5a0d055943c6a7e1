# Each bundled game and the README's GIF from the games' replays, and the console's own screens from
# a window on a private display.
#
# A game is shown two thirds of the way through its longest replay, and at most 20 seconds in.
# A replay with a line "# screenshot: FRAME" chooses itself and the moment instead.

readonly LATEST_MOMENT=1200 CLIP_TICKS=100
readonly EMBER='#FF8A2B'
games=$repository/cartridges

# Sets `replay` and `moment` for a game; fails if it has no replay.
choose_moment() {
    local file frames longest=0
    while IFS= read -r file; do
        moment=$(sed -n 's/^# screenshot: *\([0-9][0-9]*\).*/\1/p' "$file")
        [[ -n $moment ]] && replay=$file && return
        frames=$(awk '$2 == "end" { print $1 }' "$file")
        ((frames > longest)) && longest=$frames replay=$file
    done < <(find "$games/$1" -name '*.replay' | sort)
    moment=$((longest * 2 / 3 < LATEST_MOMENT ? longest * 2 / 3 : LATEST_MOMENT))
    ((longest > 0))
}

shoot_game() {
    local count
    "$BRASA" run "$1" --headless --input "$replay" --ticks "$moment" \
        --screenshot game.png --gif game.gif >/dev/null
    convert game.png -sample 300% -strip "made/$1.png"
    count=$(identify -format '%T\n' game.gif | tac |
        awk -v wanted=$((CLIP_TICKS * 100 / 60)) 'total < wanted { total += $1; n++ } END { print n }')
    convert game.gif -coalesce -reverse -delete "$count--1" -reverse clip.miff
    # Each clip is packed by itself, as all their frames at once pass ImageMagick's memory limit.
    convert clip.miff -sample 200% +dither -layers Optimize "clip-$1.gif"
}

# Succeeds once the console's own colour is on show and nothing has changed for five seconds,
# which outlasts a notice.
is_at_rest() {
    import -silent -window "$window" before.png
    sleep 5
    import -silent -window "$window" after.png
    compare -metric AE before.png after.png null: &&
        convert after.png -depth 8 -format %c histogram:info: | grep "$EMBER"
}

shoot_window() {
    await is_at_rest
    convert after.png -strip "made/$1.png"
}

# Plays the chosen replay in a window, and stops at the chosen moment.
open_at_moment() {
    awk -v end="$moment" '$1 !~ /^[0-9]+$/ || ($1 < end && $2 ~ /^([ps][1-4]|pointer|wheel|keys|text)$/)
        END { print end, "end" }' "$replay" >moment.replay
    open_window replay "$1" moment.replay --window
    await is_at_rest
}

shoot_phone wick phone

busiest=0
for folder in "$games"/*/; do
    name=$(basename "$folder")
    choose_moment "$name" || fail "$name has no replay"
    shoot_game "$name"
    [[ $name == test-card ]] && rm "clip-$name.gif" && continue
    # The game with the most in its picture is the one chosen in the library.
    size=$(stat -c %s game.png)
    ((size > busiest)) && busiest=$size featured=$name
done
convert clip-*.gif -loop 0 made/brasa.gif

open_display
open_window
for folder in "$games"/*/; do
    [[ $(basename "$folder") == "$featured" ]] && break
    xdotool key Down
done
shoot_window library
close_window

# The overlay shows real times, so take it from an optimised build on an idle computer.
choose_moment wick
open_at_moment wick
xdotool key Return F6 F1
shoot_window overlay
xdotool key F1 Escape Down Down
shoot_window pause-menu
close_window

cat >lantern.brasa <<'SOURCE'
var lamps = [0xffc857, 0xff8a2b, 0xe8432a]

fn light(lamp: int) {
    gfx.circle(70 + lamp * 90, 90, 40, lamps[lamp])
}

fn frame() {
    for lamp in 0..=sys.frame() { light(lamp) }
}
SOURCE
open_window lantern.brasa
await grep reproduces errors.txt
shoot_window trap
close_window
