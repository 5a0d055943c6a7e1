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

// Each processor has its own vector instructions, so each way of drawing is compared by itself.
test('every kind of drawing gives the same pixels', async (t) => {
  const check = await checker(t);
  const game = path.join(folder, 'drawing');
  fs.cpSync(path.join(REPOSITORY, 'templates/adventure'), game, { recursive: true });
  const pens = ['', 'gfx.blend(Blend.Add)', 'gfx.blend(Blend.Multiply, 0.6)', 'gfx.tint(0xff4080, 0.5)', 'gfx.swap(0xffc857, 0xff)'];
  for (const call of [
    'gfx.image(assets.tiles, x, 9, flip_x: true)',
    ...[0.3, 0.8, 2.3].map((scale) => `gfx.image(assets.tiles, x, 9, scale: ${scale})`),
    'gfx.tile(assets.sprites, 1, x, 9, angle: x)',
    'gfx.image(assets.tiles, x, 9, scale: 1.7, angle: x)',
    'gfx.text("Dusk", x, 9, scale: 2, outline: 0xff)',
    'gfx.circle(x, 40, 17); gfx.circle_outline(x, 90, 33); gfx.triangle(x, 3, 100, 77, 8, 90); gfx.line(x, 3, 200, 77)',
    'gfx.textured_triangle(assets.tiles, x, 3, 0, 0, 100, 77, 50, 3, 8, 90, 7, 40, 1, 2, 3)',
    'gfx.textured_line(assets.level, 0, 5, 300, 5, x, 0, 70, 33)',
  ]) {
    const frames = pens.map((pen) => `for i in 0..4 { let x = i * 1.7 - 3\ngfx.reset()\ngfx.clear(0x406080)\n${pen}\n${call}\nyield }`);
    fs.writeFileSync(path.join(game, 'main.brasa'), `fn init() { loop {\n${frames.join('\n')}\n} }`);
    assert.equal(brasa('build', game, '-o', 'game.pbx').status, 0, call);
    brasa('run', 'game.pbx', '--headless', '--ticks', '20', '--record', 'drawing.replay');
    assert.equal((await check(read('drawing.replay').toString())).summary, 'no difference in 20 frames', call);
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
