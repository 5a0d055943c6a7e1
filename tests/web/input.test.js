// Touch, gamepads, the mouse and text.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { chromiumOnly, eventually, exportSource, play } = require('./support');

const PHONES = [{ width: 390, height: 760 }, { width: 800, height: 360 }].map((size) => ({ ...size, deviceScaleFactor: 2, hasTouch: true }));
const TOUCH = chromiumOnly("Firefox's driver cannot touch");
const NAMING = `var name = ""
  fn init() { print("ready") }
  fn frame() {
    name += keyboard.text()
    if keyboard.pressed(Key.Backspace) { name = name.slice(0, name.len() - 1) }
    if keyboard.pressed(Key.Enter) || keyboard.pressed(Key.NumpadEnter) { print("[{name}]") }
    gfx.clear(0x0000ff)
  }`;

async function centreOf(game, selector) {
  const { x, y, width, height } = await (await game.page.waitForSelector(selector, { visible: true })).boundingBox();
  return [x + width / 2, y + height / 2].map(Math.round);
}

test('two thumbs play it upright and on its side, and a finger is the pointer', TOUCH, async (t) => {
  for (const viewport of PHONES) {
    const game = await play(t, exportSource('touch'), { viewport });
    const { touchscreen } = game.page;
    await touchscreen.tap(...(await centreOf(game, '#screen')));
    await eventually('a click in the middle', () => game.log.some((line) => /^click 1(59|60) (89|90)$/.test(line)));

    const left = await touchscreen.touchStart(...(await centreOf(game, '[aria-label=Right]')));
    await game.hears('p1 right down');
    const right = await touchscreen.touchStart(...(await centreOf(game, '[aria-label=A]')));
    await game.hears('p1 a down');
    await right.move(...(await centreOf(game, '[aria-label=B]')));
    await game.hears('p1 b down');
    await left.end();
    await game.hears('p1 right up');
    await right.end();
    await game.hears('p1 b up');

    await touchscreen.tap(...(await centreOf(game, '[aria-label=Menu]')));
    await game.sees('the menu', (shot) => shot.find(0x3a1c24) >= 0 && shot.find(0xffc857) >= 0);
  }
});

test("a finger types on the console's keyboard", TOUCH, async (t) => {
  const game = await play(t, exportSource('finger', NAMING), { viewport: PHONES[0] });
  await game.page.touchscreen.tap(...(await centreOf(game, '#screen')));
  await game.sees('the keyboard', (shot) => shot.hasMenu && shot.find(0x3a1c24) >= 0);
  const { x, y, width, height } = await (await game.page.$('#screen')).boundingBox();
  const key = (column, row) => game.page.touchscreen.tap(x + (width * (column + 0.5)) / 10, y + height - ((height / 3) * (4.5 - row)) / 5);
  for (const [column, row] of [[5, 2], [7, 1], [8, 4]]) await key(column, row);
  await game.hears('[hi]');
});

test('keys type text, with corrections and no shortcut', async (t) => {
  const game = await play(t, exportSource('typing', NAMING));
  await game.sees('the first frame', (shot) => shot.find(0x0000ff) >= 0);
  await game.page.keyboard.type('Zo x');
  await game.keys('Backspace Backspace');
  await game.page.keyboard.sendCharacter('ë');
  await game.keys('Enter');
  await game.hears('[Zoë]');
});

test('an input method gives only what it commits', chromiumOnly('only Chromium lets a test compose'), async (t) => {
  const game = await play(t, exportSource('composing', NAMING));
  await game.page.waitForFunction(() => document.activeElement.id === 'typing');
  const session = await game.page.createCDPSession();
  for (const text of ['k', 'か']) await session.send('Input.imeSetComposition', { text, selectionStart: 1, selectionEnd: 1 });
  await session.send('Input.insertText', { text: '火' });
  await game.keys('Enter');
  await game.hears('[火]');
});

test('the mouse has three buttons and a wheel', async (t) => {
  const game = await play(t, exportSource('mouse', `fn init() { print("ready") }
    fn frame() {
      for button in [Mouse.Left, Mouse.Right, Mouse.Middle] { if input.mouse_pressed(button) { print(button) } }
      if input.wheel() != 0 { print("wheel {input.wheel()}") }
    }`));
  await game.page.mouse.move(100, 100);
  for (const name of ['Left', 'Right', 'Middle']) {
    await game.page.mouse.down({ button: name.toLowerCase() });
    await game.hears(name);
  }
  await game.page.mouse.wheel({ deltaY: -120 });
  await game.hears('wheel 1');
});

// A browser has no way to plug in a pad for a test, so this stands in for the Gamepad API.
function plugInPads() {
  const pad = (index, mapping) => ({
    index, mapping, id: `Pad ${index}`, connected: true, axes: [0, 0, 0, 0],
    buttons: Array.from({ length: 17 }, () => ({ value: 0, pressed: false })),
    vibrationActuator: { playEffect: async (_, effect) => console.log(`shake ${effect.strongMagnitude} ${effect.duration}`) },
  });
  window.pads = [null, pad(1, 'standard'), pad(2, '')];
  navigator.getGamepads = () => pads;
}

test('gamepads join, steer, shake and leave, and an unknown one is guessed', async (t) => {
  const game = await play(t, exportSource('pads', `fn init() { print("ready") }
    fn frame() {
      for pad in 0..2 {
        if input.pressed(Button.A, pad) { print("a {pad}"); input.rumble(0.5, 0.25, pad) }
        if input.released(Button.A, pad) { print("let go {pad}") }
      }
      let x, y = input.stick(0, true)
      if y == -1 && input.down(Button.Left) { print("up and left") }
    }`), { prepare: plugInPads });
  await game.page.evaluate(() => (pads[1].buttons[0] = { value: 1, pressed: true }));
  await game.hears('a 0');
  await game.hears('shake 0.5 250');
  await game.page.evaluate(() => ([pads[1].axes[3], pads[1].buttons[14].value] = [-1, 1]));
  await game.hears('up and left');
  await game.page.evaluate(() => ([pads[1], pads[2].buttons[0].pressed] = [null, false]));
  await game.hears('let go 0');
  await game.page.evaluate(() => (pads[2].buttons[0].pressed = true));
  await eventually('the second pad', () => game.log.includes('a 0'));
  assert.match(game.log.join('\n'), /The buttons of Pad 2 are a guess/);
});
