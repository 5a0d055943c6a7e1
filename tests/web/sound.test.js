// Sound as a real server hears it.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { isCleanTone, listen, peak } = require('./ears');
const { eventually, exportSource, play, sleep } = require('./support');

const HUM = 'fn init() { audio.tone(440, wave: Wave.Sine, looped: true); print("ready") }';

// Notes how far ahead of the sound card's clock each tick is queued.
function noteLeads() {
  const { start } = AudioBufferSourceNode.prototype;
  window.leads = [];
  AudioBufferSourceNode.prototype.start = function (when) {
    leads.push(when - this.context.currentTime);
    start.call(this, when);
  };
}

test('sound starts at the first key, is clean, is never queued far ahead, and stops in the menu', async (t) => {
  const last = await listen(t);
  const game = await play(t, exportSource('hum', `${HUM}\nfn frame() {}`), { prepare: noteLeads });
  await sleep(1000);
  assert.equal(peak(last(0.5)), 0);
  await game.keys('KeyM');
  await eventually('half a second of clean tone', () => last(0.5).length === 24000 && isCleanTone(last(0.5)));
  assert.ok(Math.max(...(await game.page.evaluate(() => leads))) <= 0.061);
  await game.keys('Escape');
  await eventually('silence', () => peak(last(0.2)) === 0);
});
