// The browser's figures in docs/performance.md. scripts/bench-web runs this.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { isCleanTone, listen, peak } = require('./ears');
const { REPOSITORY, brasa, eventually, exportCart, exportSource, open, play, read, sleep, write } = require('./support');

const SLICE_CYCLES = 4_000_000;

async function repeated(times, measure) {
  const all = [];
  while (all.length < times) all.push(await measure());
  return all.sort((a, b) => a - b);
}

const range = (all) => `${all[0].toFixed(0)} to ${all.at(-1).toFixed(0)} ms`;

function noteFirstPicture() {
  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (...all) {
    window.firstPicture ??= performance.now();
    putImageData.apply(this, all);
  };
}

// This comes first, as a browser that has found no sound server does not look again.
test('from a key to its sound, and a minute of tone', async (t) => {
  const last = await listen(t);
  const game = await play(t, exportSource('beep', `fn init() { print("ready") }
    fn frame() {
      if input.pressed(Button.A) { audio.tone(440, 0.1); print("beep") }
      if input.pressed(Button.B) { audio.tone(440, wave: Wave.Sine, looped: true) }
    }`));
  await game.keys('KeyM');
  await sleep(3000);
  let ticked;
  game.page.on('console', () => (ticked = performance.now()));
  const delays = await repeated(10, async () => {
    await game.keys('KeyZ');
    for (const limit = Date.now() + 5000; peak(last(0.02)) === 0; await sleep(1)) assert.ok(Date.now() < limit, 'no sound');
    const delay = performance.now() - ticked;
    await sleep(500);
    return delay;
  });
  console.log(`a tick's sound reaches the recorder after ${range(delays)}`);
  await game.keys('KeyX');
  await sleep(1500);
  const seconds = await repeated(60, async () => (await sleep(1000), Number(isCleanTone(last(1)))));
  console.log(`${seconds.filter(Boolean).length} of 60 seconds have no click`);
});

test('size and start', async (t) => {
  brasa('build', 'wick', '-o', 'wick.pbx');
  const address = exportCart('wick.pbx', 'wick');
  console.log(`Wick's page adds ${((read('wick.html').length - read('wick.pbx').length) / 2 ** 20).toFixed(2)} MiB`);
  const game = await open(t, 'about:blank', { prepare: noteFirstPicture });
  const starts = await repeated(5, async () => {
    await game.page.goto(address);
    return eventually('a picture', () => game.page.evaluate(() => window.firstPicture));
  });
  console.log(`its first picture comes after ${range(starts)}`);
  await game.page.goto('about:blank');
});

test('a full tick of each benchmark program', async (t) => {
  const game = await play(t, exportSource('bench'));
  await game.keys('Escape');
  const programs = path.join(REPOSITORY, 'tests/benchmarks/programs');
  const replay = 'brasa-replay 1\nmax-ops 0\n100000 end\n';
  write('all.replay', replay);
  for (const name of fs.readdirSync(programs).filter((it) => it.endsWith('.brasa'))) {
    brasa('build', path.join(programs, name), '-o', 'game.pbx');
    let ticks;
    const [inBrowser] = await repeated(3, async () => {
      const [time, cycles] = await game.page.evaluate((bytes, replay) => {
        const began = performance.now();
        const { cycles } = window.brasa.check(bytes, replay);
        return [performance.now() - began, cycles];
      }, [...read('game.pbx')], replay);
      ticks = cycles / SLICE_CYCLES;
      // A check plays the run twice.
      return time / 2;
    });
    const [natively] = await repeated(3, () => {
      const began = performance.now();
      brasa('run', 'game.pbx', '--headless', '--input', 'all.replay');
      return performance.now() - began;
    });
    console.log(`${name}: ${(inBrowser / ticks).toFixed(1)} ms a tick, ${(inBrowser / natively).toFixed(2)} times native`);
  }
});
