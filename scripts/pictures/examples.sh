# The pictures of the manual's examples, each made by the code that stands above it on its page.

mkdir example
cp "$repository/docs/cookbook/animation/fox.png" example
cat >example/cart.toml <<'MANIFEST'
machine = 2
capabilities = ["gfx", "audio"]

[assets]
fox = { file = "fox.png", tile = 16 }
MANIFEST

# Makes a game of the last block of code that comes before the picture $2 on the page $1.
take_example() {
    awk -v picture="screenshots/$2." '
        /^```brasa$/ { code = ""; inside = 1; next }
        /^```/ { inside = 0 }
        inside { code = code $0 "\n" }
        index($0, picture) { printf "%s", code; found = 1; exit }
        END { exit !found }' "$repository/$1" >example/main.brasa || fail "$1 does not show $2"
}

take_example README.md sparks
shoot example sparks --ticks 150

for name in figures origins blends canvas texture; do
    take_example docs/graphics.md $name
    shoot example $name --ticks 1
done

# After 240 frames both layers have moved by a whole number of their repeats, so the GIF loops.
take_example docs/graphics.md layers
film example layers --ticks 240

# The envelope is measured from the sound: the loudest sample of every 1/160 s.
take_example docs/audio.md envelope
echo 'fn frame() {}' >>example/main.brasa
"$BRASA" run example --headless --ticks 105 --wav note.wav
peaks=$(tail -c $((105 * 800 * 4)) note.wav | od -An -v -td2 -w1200 |
    awk '{ peak = 0; for (i = 1; i <= NF; i++) if ($i > peak) peak = $i; printf "%d, ", peak }')
{
    echo "const PEAKS = [$peaks]"
    cat "$repository/scripts/pictures/envelope.brasa"
} >envelope.brasa
shoot envelope.brasa envelope --ticks 1

game=$repository/cartridges/cinderwing
replay=$(ls -S "$game"/tests/*.replay | head -n 1)
"$BRASA" profile "$game" --input "$replay" --ticks 3600 --svg made/profile.svg >/dev/null
