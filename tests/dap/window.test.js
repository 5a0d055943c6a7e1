// The game's window, on a private display with private folders and no sound card.

const assert = require('node:assert/strict');
const { execFileSync, spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const test = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { BRASA, Session, folderOf } = require('./client');

const GAME = `var presses = 0
fn frame() {
    gfx.clear(0x204080)
    if input.pressed(Button.A) {
        presses += 1 // @pressed
        let when = sys.frame()
        print(when) // @print
    }
}`;

function privateDesktop(t, display) {
  // ALSA splits its path at spaces.
  const home = folderOf(t, { 'alsa.conf': '' }, 'brasa-home');
  return {
    PATH: process.env.PATH,
    HOME: home,
    XDG_RUNTIME_DIR: home,
    ALSA_CONFIG_PATH: `${home}/alsa.conf`,
    PULSE_SERVER: `unix:${home}/pulse.sock`,
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    VK_ICD_FILENAMES: '/nonexistent',
    ...(display && { DISPLAY: display }),
  };
}

async function startDisplay(t) {
  const server = spawn('Xvfb', ['-displayfd', '1', '-noreset', '-nolisten', 'tcp'], { stdio: ['ignore', 'pipe', 'ignore'] });
  t.after(() => server.kill());
  return `:${String(await once(server.stdout, 'data')).trim()}`;
}

const hasWindow = (t) => !spawnSync(BRASA, [], { env: privateDesktop(t), encoding: 'utf8' }).stderr.includes('has no window');
const onLinux = { skip: process.platform !== 'linux' };

test('a key pressed in the window is pressed again after going back', onLinux, async (t) => {
  if (!hasWindow(t)) return t.skip('this build has no window');
  const env = privateDesktop(t, await startDisplay(t));
  const session = await Session.open(t, GAME, { env });
  await session.launch({ headless: false });
  await session.setBreakpoints(['print']);
  const reached = session.go('configurationDone');
  const focus = ['search', '--onlyvisible', '--class', 'brasa', 'windowfocus', '--sync'];
  while (spawnSync('xdotool', focus, { env }).status !== 0) await sleep(50);
  execFileSync('xdotool', ['key', 'z'], { env });
  assert.equal(await reached, 'print');
  const when = await session.value('when');
  await session.go('reverseContinue');
  assert.equal(session.stop.reason, 'entry');
  assert.equal(await session.go('continue'), 'print');
  assert.deepEqual([await session.value('when'), await session.value('presses')], [when, '1']);
  const exit = once(session.dc._adapterProcess, 'exit');
  await session.request('disconnect');
  assert.deepEqual(await exit, [0, null]);
});

test('where no window can open, the client is told to launch headless', onLinux, async (t) => {
  const session = await Session.open(t, GAME, { env: privateDesktop(t) });
  if (!hasWindow(t)) return assert.rejects(session.launch({ headless: false }), /headless/);
  const exited = session.dc.waitForEvent('exited');
  await session.launch({ headless: false });
  assert.equal((await exited).body.exitCode, 3);
  assert.match(session.output.stderr, /headless/);
});
