# What the tests of the ports share: a scratch folder, a display, a sound server and some checks.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

repository=$PWD
build=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export BRASA_PLAYERS=$build/players
scratch=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null || true; wait; rm -rf "$scratch"' EXIT
cp tests/desktop/probe.brasa "$scratch"

# The Linux program that the others are compared with.
if [[ -z ${BRASA:-} ]]; then
  cargo test --workspace --locked --no-run
  BRASA=$build/debug/brasa
fi

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Runs a command until it succeeds. The limit is far beyond what a loaded machine needs.
eventually() {
  local limit=$((SECONDS + 120))
  until "$@" >/dev/null 2>&1; do
    ((SECONDS < limit)) || fail "gave up waiting for: $*"
    sleep 0.2
  done
}

# Starts a private display and sound server, and moves to the scratch folder.
start_desk() {
  cd "$scratch"
  Xvfb -displayfd 3 -noreset -nolisten tcp -screen 0 1280x720x24 3>display 2>/dev/null &
  eventually test -s display
  export DISPLAY=:$(<display) HOME=$scratch XDG_RUNTIME_DIR=$scratch PULSE_SERVER=unix:$scratch/pulse.sock
  export ALSA_CONFIG_PATH=$scratch/alsa.conf
  unset WAYLAND_DISPLAY XDG_DATA_HOME XDG_CONFIG_HOME
  echo 'pcm.!default { type pulse }' >alsa.conf
  pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no --disable-shm=yes \
    -L "module-native-protocol-unix socket=$scratch/pulse.sock auth-anonymous=1" \
    -L "module-null-sink sink_name=cap norewinds=1 rate=48000" 2>/dev/null &
  eventually pactl info
}

# Whether a fifth of a second holds the probe's 440 Hz.
hears_tone() {
  { parec -d cap.monitor --format=s16le --rate=48000 --channels=1 --latency-msec=20 || true; } | head -c 19200 |
    od -An -v -td2 -w2 | awk '{ rises += last < 0 && $1 >= 0; last = $1; loud += $1 > 500 }
      END { exit !(rises >= 87 && rises <= 89 && loud) }'
}

# Whether the probe's red block begins further than $2 pixels into the window $1.
block_is_past() {
  local place
  place=$(import -silent -window "$1" miff:- | convert - -fill black +opaque red -format %@ info:)
  [[ $place =~ ^60x60\+([0-9]+) ]] && ((BASH_REMATCH[1] > $2))
}

# Plays the probe with the command given, which takes the flags of `brasa run` and whose window is
# called $1. The picture, the sound, the keys and the memory card must work, and its recording pass.
play_probe() {
  local title=$1 window
  shift
  rm -rf saves
  "$@" --record play.replay --save-dir saves >log 2>errors &
  local game=$!
  eventually grep -q ready log
  eventually xdotool search --onlyvisible --name "^$title\$"
  window=$(xdotool search --onlyvisible --name "^$title\$" | tail -n 1)
  eventually block_is_past "$window" 299
  eventually hears_tone
  xdotool windowfocus --sync "$window" sleep 0.5 key z keydown Right
  eventually block_is_past "$window" 330
  xdotool keyup Right key ctrl+q
  wait $game || fail "it exited with $?: $(<errors)"
  grep -q 'p1 a down' log || fail "the key was not heard"
  [[ -s saves/cards/local.probe.card ]] || fail "nothing was saved"
  "$BRASA" replay probe.brasa play.replay 2>&1 >/dev/null | grep 'no difference in'
}

# Fails if the program $1 has the words of the compiler or of an importer, which $BRASA has.
has_no_tools() {
  for words in 'unknown name' tilewidth vorbis; do
    grep -qaF "$words" "$BRASA" || fail "'$words' is no longer a sign of the tools"
    ! grep -qaF "$words" "$1" || fail "$1 holds '$words'"
  done
}

# Runs the bundled replays and the conformance programs with the `brasa` command given, and compares
# each program's log, ending, picture, sound and counts with those of $BRASA.
computes_the_same() {
  (cd "$repository" && "$@" test cartridges)
  local count=0
  for program in "$repository"/tests/conformance/*/*.pasm; do
    # A few call syscalls that only the VM's own tests offer, or are there to be refused.
    "$BRASA" build "$program" -o game.pbx 2>/dev/null || continue
    read -r ops heap emits < <(sed -n 's/^; limits: //p' "$program"; echo 240000000 64M 256)
    [[ $ops$heap != 00 ]] || ops=240000000
    local run=(run game.pbx --headless --ticks 700 --max-ops "$ops" --max-heap "$heap" --max-emits "$emits")
    rm -f here.json there.json
    "$BRASA" "${run[@]}" --report here.json >/dev/null 2>&1 || true
    "$@" "${run[@]}" --report there.json >/dev/null 2>&1 || true
    cmp here.json there.json || fail "$program differs"
    count=$((count + 1))
  done
  ((count > 100)) || fail "only $count conformance programs ran"
  echo "$count conformance programs are the same"
}
