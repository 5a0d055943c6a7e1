// A real sound server, and ways to judge what it hears.

const { spawn, spawnSync } = require('node:child_process');
const { environment, eventually, folder } = require('./support');

// Starts a server with one device, and gives a function for its last `seconds` of sound.
async function listen(t) {
  const start = (program, words, stdio) => {
    const child = spawn(program, words, { env: { ...environment, XDG_RUNTIME_DIR: folder }, stdio });
    t.after(() => child.kill());
    return child;
  };
  start('pulseaudio', [
    ...'-n --daemonize=no --exit-idle-time=-1 --use-pid-file=no --disable-shm=yes'.split(' '),
    ...['-L', `module-native-protocol-unix socket=${folder}/pulse.sock auth-anonymous=1`],
    ...['-L', 'module-null-sink sink_name=cap norewinds=1 rate=48000'],
  ], 'ignore');
  await eventually('the sound server', () => spawnSync('pactl', ['info'], { env: environment }).status === 0);
  let heard = Buffer.alloc(0);
  const recorder = start('parec', '-d cap.monitor --format=s16le --rate=48000 --channels=1 --latency-msec=20'.split(' '));
  recorder.stdout.on('data', (bytes) => (heard = Buffer.concat([heard.subarray(-1_000_000), bytes])));
  return (seconds) => new Int16Array(Uint8Array.from(heard.subarray(-2 * 48000 * seconds)).buffer);
}

const peak = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);

// A sine hardly bends from one sample to the next, so a click shows as a bend.
function isCleanTone(samples) {
  const rises = samples.filter((sample, index) => samples[index - 1] < 0 && sample >= 0).length;
  const bends = samples.slice(2).map((sample, index) => sample - 2 * samples[index + 1] + samples[index]);
  return Math.abs(rises - (440 * samples.length) / 48000) <= 3 && peak(samples) > 500 && peak(bends) < peak(samples) / 40;
}

module.exports = { isCleanTone, listen, peak };
