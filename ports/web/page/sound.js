// Plays each tick's samples as a buffer that starts on the very sample where the last one ends.
// Unlike an audio worklet, this needs neither HTTPS nor special headers.

const RATE = 48000;
// How far ahead of the speaker a tick is queued, and the most that is put up with, in samples.
const LEAD = 0.04 * RATE;
const MOST_LEAD = 0.06 * RATE;
// The sound card's clock is followed by making ticks this many samples longer or shorter.
const STRETCH = 2;
const SLACK = 0.004 * RATE;
// A jump in the signal dies away over this many samples instead of clicking.
const FADE = 96;

function openSound() {
  let context = null;
  let end = 0;
  let averageLead = LEAD;
  let last = [0, 0];
  let isContinuous = false;

  // Each buffer ends by fading out, and the next begins by taking that fade away again. So sound
  // that goes on is exact, and sound that stops or skips does not click.
  function render(samples, length) {
    const buffer = new AudioBuffer({ length: length + FADE, numberOfChannels: 2, sampleRate: RATE });
    const count = samples.length / 2;
    for (const side of [0, 1]) {
      const channel = buffer.getChannelData(side);
      const at = (index) => (index < 0 ? last[side] : samples[2 * index + side] / 32768);
      for (let index = 0; index < length; index++) {
        const place = ((index + 1) * count) / length - 1;
        const before = Math.floor(place);
        channel[index] = at(before) + (place - before) * (at(Math.ceil(place)) - at(before));
      }
      const jump = isContinuous ? last[side] : channel[0];
      last[side] = channel[length - 1];
      for (let index = 0; index < FADE; index++) {
        channel[index] -= jump * (1 - index / FADE);
        channel[length + index] = last[side] * (1 - index / FADE);
      }
    }
    return buffer;
  }

  return {
    // Browsers allow sound only from a click or a key.
    wake() {
      context ??= window.AudioContext && new AudioContext({ sampleRate: RATE, latencyHint: 'interactive' });
      if (context && context.state !== 'running') context.resume().catch(() => {});
    },

    play(samples) {
      if (context?.state !== 'running') return;
      const now = Math.round(context.currentTime * RATE);
      if (end < now + FADE) [end, averageLead, isContinuous] = [now + LEAD, LEAD, false];
      if (end > now + MOST_LEAD) {
        isContinuous = false;
        return;
      }
      averageLead += (end - now - averageLead) / 30;
      const stretch = Math.abs(averageLead - LEAD) > SLACK ? STRETCH * Math.sign(LEAD - averageLead) : 0;
      const length = samples.length / 2 + stretch;
      const source = new AudioBufferSourceNode(context, { buffer: render(samples, length) });
      source.connect(context.destination);
      source.start(end / RATE);
      [end, isContinuous] = [end + length, true];
    },
  };
}
