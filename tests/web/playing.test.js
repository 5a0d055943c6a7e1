// The picture, the menus and time.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { PNG } = require('pngjs');
const { brasa, downloaded, eventually, exportCart, exportSource, open, play, read, serve, sleep, write } = require('./support');

const BLOCK = 0xff0000;
const COUNTER = 'fn init() { print("ready") }\nfn frame() { print(sys.frame()) }';

test('it plays from disk by key, asks nothing of the network, and its replay passes on the desktop', async (t) => {
  const address = exportSource('keys');
  const game = await play(t, address);
  await game.sees('the block', (shot) => shot.find(BLOCK) === 300);
  await game.page.keyboard.down('ArrowRight');
  await game.sees('the block to move', (shot) => shot.find(BLOCK) > 330);
  await game.page.keyboard.up('ArrowRight');
  await game.page.mouse.click(31, 62);
  await game.hears('click 10 20');
  await game.keys('KeyG F10');
  const ran = brasa('replay', 'keys.brasa', await downloaded('keys.replay'));
  assert.match(ran.stderr, /: no difference in \d+ frames\n$/);
  assert.match(ran.stdout, /p1 right down\n[^]*click 10 20/);
  assert.deepEqual(game.requests.filter((url) => url !== address && !/^(data|blob):/.test(url)), []);
});

test('every pixel is the same size at any density', async (t) => {
  const address = exportSource('crisp');
  brasa('run', 'crisp.brasa', '--headless', '--ticks', '2', '--screenshot', 'crisp.png');
  const picture = PNG.sync.read(read('crisp.png')).data;
  for (const [width, height, deviceScaleFactor, times] of [[700, 400, 1, 2], [800, 480, 1.25, 3], [400, 300, 2, 2]]) {
    const game = await play(t, address, { viewport: { width, height, deviceScaleFactor } });
    await game.sees(`even pixels at ${deviceScaleFactor}`, (shot) => {
      const [left, top] = [(shot.width - 320 * times) / 2, (shot.height - 180 * times) / 2];
      return shot.pixels.every((color, index) => {
        const [x, y] = [(index % shot.width) - left, Math.floor(index / shot.width) - top].map((it) => Math.floor(it / times));
        const isInside = x >= 0 && x < 320 && y >= 0 && y < 180;
        return color === (isInside ? picture.readUInt32BE(4 * (320 * y + x)) >>> 8 : 0);
      });
    });
  }
});

test('the menu pauses, and rewinding and save states go back', async (t) => {
  const game = await play(t, exportSource('back'));
  const moveOn = async () => {
    await game.page.keyboard.down('ArrowRight');
    await game.sees('the block to move', (shot) => shot.find(BLOCK) > 330);
    await game.page.keyboard.up('ArrowRight');
  };
  await game.keys('F2');
  await moveOn();
  await game.page.keyboard.down('Backspace');
  await game.sees('the block to go back', (shot) => shot.find(BLOCK) === 300);
  await game.page.keyboard.up('Backspace');
  await moveOn();
  await game.keys('Escape');
  await game.sees('the menu', (shot) => shot.find(0x1d131d) >= 0 && shot.hasMenu);
  await game.keys('ArrowDown ArrowDown ArrowDown Enter Enter');
  await game.sees('the saved moment', (shot) => shot.find(BLOCK) === 300);
});

// Gives the page a clock and a display that the test moves, as `run(seconds, hertz)`.
function takeOverTime() {
  let [now, frames, timers, count] = [0, [], new Map(), 0];
  performance.now = () => now;
  window.requestAnimationFrame = (callback) => frames.push(callback);
  window.setTimeout = (callback, delay) => (timers.set(++count, [now + Math.max(delay, 1), callback]), count);
  window.clearTimeout = (id) => timers.delete(id);
  window.run = (seconds, hertz) => {
    for (let step = 0; step < seconds * 1000; step++) {
      now += 1;
      if (Math.floor((now * hertz) / 1000) > Math.floor(((now - 1) * hertz) / 1000)) frames.splice(0).forEach((it) => it(now));
      for (const [id, [due, callback]] of [...timers]) if (due <= now && timers.delete(id)) callback();
    }
  };
}

test('there are 60 ticks a second on any display', async (t) => {
  const game = await open(t, exportSource('clock', 'fn frame() { if input.pressed(Button.A) { print(sys.frame()) } }'), { prepare: takeOverTime });
  await eventually('the start', () => game.page.evaluate(() => Boolean(window.brasa)));
  const frame = async (seconds, hertz) => {
    await game.keys('KeyZ');
    await game.page.evaluate((...all) => run(...all), seconds, hertz);
    return Number(await eventually('a frame', () => game.log.shift()));
  };
  await game.page.evaluate(() => run(1, 60));
  const frames = [];
  for (const hertz of [30, 50, 60, 144, 240, 60]) frames.push(await frame(5, hertz));
  assert.deepEqual(frames.slice(1).map((it, index) => it - frames[index]), [300, 300, 300, 300, 300]);
});

test('a hidden tab waits, and does not catch up', async (t) => {
  const game = await play(t, exportSource('hidden', COUNTER));
  const other = await open(t, 'about:blank');
  await other.page.bringToFront();
  await eventually('the tab to be hidden', () => game.page.evaluate(() => document.hidden));
  await sleep(1000);
  const last = game.log.at(-1);
  await sleep(2500);
  assert.equal(game.log.at(-1), last);
  await game.page.bringToFront();
  await game.hears(String(Number(last) + 30));
});

test('it goes fullscreen and comes back', async (t) => {
  const game = await play(t, exportSource('full'));
  const isFullscreen = (wanted) => eventually(`fullscreen ${wanted}`, () => game.page.evaluate((it) => Boolean(document.fullscreenElement) === it, wanted));
  await game.keys('F11');
  await isFullscreen(true);
  await game.page.evaluate(() => document.exitFullscreen());
  await isFullscreen(false);
  await sleep(500);
  await game.keys('F11');
  await isFullscreen(true);
  await game.keys('F11');
  await isFullscreen(false);
});

test('in an iframe of another site it plays, and arrows and Space do not scroll the page', async (t) => {
  exportSource('framed');
  const port = await serve(t);
  write('site.html', `<body style="margin:0;height:5000px"><iframe src="http://localhost:${port}/framed.html" width="640" height="360" frameborder="0"></iframe>`);
  const game = await open(t, `http://127.0.0.1:${port}/site.html`);
  await game.sees('the block', (shot) => shot.find(BLOCK) === 200);
  await game.page.mouse.click(100, 100);
  await game.keys('Space ArrowDown PageDown End');
  await game.page.keyboard.down('ArrowRight');
  await game.sees('the block to move', (shot) => shot.find(BLOCK) > 230);
  assert.equal(await game.page.evaluate(() => scrollY), 0);
});

test('a trap shows its message and offers the replay that reproduces it', async (t) => {
  const game = await play(t, exportSource('trap'));
  await game.keys('KeyQ');
  assert.match(await game.note('fault'), /trap DIV_ZERO \(13\): division by zero/);
  await game.sees('the dialog', (shot) => shot.hasMenu && shot.find(BLOCK) < 0);
  await (await game.page.waitForSelector('#fault a', { visible: true })).click();
  const ran = brasa('replay', 'trap.brasa', await downloaded('trap-trap.replay'));
  assert.equal(ran.status, 1);
  assert.match(ran.stderr, /DIV_ZERO[^]*at frame \(trap\.brasa:\d+/);
  await game.keys('F5');
  await game.hears('ready');
  await game.page.waitForSelector('#fault', { hidden: true });
});

test('markup in a title or a trap stays text', async (t) => {
  const markup = `</title></script><img src=x onerror="document.title='run'"> &amp; {{script}}`;
  write('markup/cart.toml', `title = ${JSON.stringify(markup)}`);
  write('markup/main.brasa', 'fn frame() { assert(false, "<img src=x>") }');
  const game = await open(t, exportCart('markup', 'markup'));
  assert.match(await game.note('fault'), /<img src=x>/);
  assert.deepEqual(await game.page.evaluate(() => [document.title, document.images.length]), [markup, 0]);
});

test('the page adds under 1.5 MiB to a cartridge', () => {
  brasa('build', 'wick', '-o', 'wick.pbx');
  exportCart('wick.pbx', 'wick');
  assert.ok(read('wick.html').length - read('wick.pbx').length < 1.5 * 2 ** 20);
});
