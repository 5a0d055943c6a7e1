// The browser computes what the desktop does, bit for bit.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { REPOSITORY, brasa, exportSource, folder, play, read } = require('./support');

// Gives a function that checks a replay on game.pbx in the page.
async function checker(t) {
  const game = await play(t, exportSource('checker'));
  await game.keys('Escape');
  const check = (cartridge, replay) => window.brasa.check(Uint8Array.from(atob(cartridge), (it) => it.charCodeAt(0)), replay);
  return (replay) => game.page.evaluate(check, read('game.pbx').toString('base64'), replay);
}

// What the desktop says of the replay at `file` on game.pbx, in the same shape.
function onDesktop(file) {
  fs.rmSync(path.join(folder, 'report.json'), { force: true });
  const ran = brasa('run', 'game.pbx', '--headless', '--input', file, '--report', 'report.json');
  if (ran.status === 3) return { summary: ran.stderr.replace(/^error: |\n$/g, ''), cycles: '0' };
  const summary = brasa('replay', 'game.pbx', file).stderr.split(`${file}: `)[1].trimEnd();
  return { summary, cycles: /"cycles": (\d+)/.exec(read('report.json'))[1] };
}

test('the bundled games pass their replays, cycle for cycle', async (t) => {
  const check = await checker(t);
  for (const [game, name] of [['wick', 'game-over'], ['cinderwing', 'game-over'], ['floe', 'game-over'], ['foxfire', 'four-at-night'], ['test-card', 'tour']]) {
    const file = path.join(REPOSITORY, 'cartridges', game, 'tests', `${name}.replay`);
    brasa('build', game, '-o', 'game.pbx');
    const checked = await check(fs.readFileSync(file, 'utf8'));
    assert.match(checked.summary, /^no difference in [\d,]+ frames$/, game);
    assert.deepEqual(checked, onDesktop(file), game);
  }
});

test('the conformance programs give the same log, ending and cycles', async (t) => {
  const check = await checker(t);
  const root = path.join(REPOSITORY, 'tests/conformance');
  const programs = fs.readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.pasm'));
  const unbuilt = [];
  for (const name of programs) {
    const source = fs.readFileSync(path.join(root, name), 'utf8');
    if (brasa('build', path.join(root, name), '--no-verify', '-o', 'game.pbx').status !== 0) {
      // These call syscalls that only the VM's own tests offer.
      assert.match(source, /HOSTCALL (?!log\.)/, name);
      unbuilt.push(name);
      continue;
    }
    const [ops, heap, emits] = /^; limits: (.*)$/m.exec(source)?.[1].split(' ') ?? [];
    // The console refuses to run with neither of the first two.
    const limits = ops ? ['--max-ops', ops === '0' && heap === '0' ? '240000000' : ops, '--max-heap', heap, '--max-emits', emits] : [];
    fs.writeFileSync(path.join(folder, 'run.replay'), 'brasa-replay 1\n1 end\n');
    brasa('run', 'game.pbx', '--headless', '--ticks', '700', '--record', 'run.replay', ...limits);
    assert.deepEqual(await check(String(read('run.replay'))), onDesktop('run.replay'), name);
  }
  t.diagnostic(`${programs.length - unbuilt.length} programs compared; left out: ${unbuilt.join(', ')}`);
  assert.ok(unbuilt.length < programs.length / 10);
});
