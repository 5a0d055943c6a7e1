# The tutorial's pictures. This follows the page, and takes each picture at the place that shows it.

# Replaces the text $old with $new in $file.
apply() {
    local text
    text=$(<"comet/$file")$'\n'
    [[ $text == *"$old"* ]] || fail "the tutorial's $file does not have: $old"
    printf %s "${text/"$old"/"$new"}" >"comet/$file"
    old='' new=''
}

# In a shell of its own, as the display comes with another home folder.
shoot_sheet_in_studio() (
    trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
    open_display
    open_window studio comet
    await is_still
    xdotool key ctrl+2
    await is_still
    convert after.png -strip made/tutorial-studio.png
    close_window
)

"$BRASA" new comet 2>/dev/null
cp "$repository/docs/cookbook/animation/fox.png" comet

cat >walk.replay <<'REPLAY'
brasa-replay 1
seed 1
20 p1 right
60 p1 down
80 p1 left
120 p1 up
140 p1 -
160 end
REPLAY

cat >sheet.brasa <<'SOURCE'
fn frame() {
    gfx.clear(0x182038)
    for tile in 0..gfx.tile_count(assets.fox) {
        let x = 6 + tile * 52
        gfx.rect(x, 6, 48, 48, 0x28503c)
        gfx.tile(assets.fox, tile, x, 6, scale: 3)
        gfx.text("{tile}", x + 24, 57, align: Align.Center)
    }
}
SOURCE
cp -r "$repository/docs/cookbook/animation" sheet
mv sheet.brasa sheet/main.brasa
shoot sheet tutorial-sheet --ticks 1
mogrify -crop 640x144+0+0 +repage -strip made/tutorial-sheet.png

file='' old='' new=''
while IFS= read -r line <&3; do
    if [[ -n $file ]]; then
        case $line in
            '```') apply; file='' ;;
            @@) apply ;;
            -*) old+=${line:1}$'\n' ;;
            +*) new+=${line:1}$'\n' ;;
            *) old+=${line:1}$'\n' new+=${line:1}$'\n' ;;
        esac
        continue
    fi
    case $line in
        '--- '*) file=${line#--- } ;;
        *tutorial-start.png*) shoot comet tutorial-start --ticks 1 ;;
        *tutorial-studio.png*) shoot_sheet_in_studio ;;
        *tutorial-running.gif*) film comet tutorial-running --input walk.replay ;;
        *tutorial-comets.png*) shoot comet tutorial-comets --input walk.replay --ticks 135 --seed 4 ;;
        *tutorial-phone.png*) shoot_phone "$PWD/comet" tutorial-phone ;;
    esac
done 3<"$repository/docs/tutorial.md"
