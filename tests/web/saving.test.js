// Memory cards and save states in the browser's storage.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { eventually, exportSource, open, serve } = require('./support');

const game = (version) => `var count = mem.read_int(0)
  fn init() { print("${version} starts at {count}") }
  fn frame() {
    if input.pressed(Button.A) {
      count += 1
      mem.save(0, count)
      print("${version} has {count}")
    }
  }`;

// Waits until the browser has stored an item of this name for the game.
const stored = ({ page }, id, name) => eventually(`${name} to be stored`, () => page.evaluate((key) => new Promise((resolve) => {
  indexedDB.open('brasa').onsuccess = ({ target }) => {
    target.result.transaction('items').objectStore('items').count(key).onsuccess = (event) => resolve(event.target.result);
  };
}), [`local.${id}`, name]));

test('the card and a save state outlive a reload and a new build, from disk and from a host', async (t) => {
  const port = await serve(t);
  for (const isHosted of [false, true]) {
    const file = exportSource('saves', game('old'));
    const tab = await open(t, isHosted ? `http://127.0.0.1:${port}/saves.html` : file);
    await tab.hears('old starts at 0');
    await tab.keys('KeyZ');
    await tab.hears('old has 1');
    await tab.keys('F2');
    await stored(tab, 'saves', '1.state');
    await tab.keys('KeyZ');
    await tab.hears('old has 2');
    await tab.page.reload();
    await tab.hears('old starts at 2');

    exportSource('saves', game('new'));
    await tab.page.reload();
    await tab.hears('new starts at 2');
    await tab.keys('F3');
    await tab.sees('the notice', (shot) => shot.find(0xffc857) >= 0);
    await tab.keys('KeyZ');
    await tab.hears('old has 2');
  }
});

test('games do not share a card', async (t) => {
  const first = await open(t, exportSource('first', game('first')));
  await first.hears('first starts at 0');
  await first.keys('KeyZ');
  await stored(first, 'first', 'card');
  await (await open(t, exportSource('firs', game('second')))).hears('second starts at 0');
});

test('where storage is blocked, the game plays on and says so', async (t) => {
  exportSource('blocked', game('it'));
  const tab = await open(t, `http://127.0.0.1:${await serve(t)}/blocked.html`, {
    prepare: () => Object.defineProperty(window, 'indexedDB', { get() { throw new DOMException('no', 'SecurityError'); } }),
  });
  assert.match(await tab.note('storage-note'), /blocks storage/);
  await tab.hears('it starts at 0');
  await tab.keys('KeyZ');
  await tab.hears('it has 1');
  await tab.keys('F5');
  await tab.hears('it starts at 1');
});

test('where storage is full, the game plays on, says so, and saves once there is room', async (t) => {
  const tab = await open(t, exportSource('full', game('it')), {
    prepare: () => {
      const { put } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.put = function (...all) {
        if (!window.hasRoom) throw new DOMException('no', 'QuotaExceededError');
        return put.apply(this, all);
      };
    },
  });
  await tab.hears('it starts at 0');
  await tab.keys('KeyZ');
  assert.match(await tab.note('storage-note'), /is full/);
  await tab.keys('KeyZ');
  await tab.hears('it has 2');
  await tab.page.evaluate(() => (window.hasRoom = true));
  await tab.page.waitForSelector('#storage-note', { hidden: true });
  await tab.page.reload();
  await tab.hears('it starts at 2');
});
