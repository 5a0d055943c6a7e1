// A real browser, a scratch folder, and pages exported into it by the program in $BRASA.
// $BROWSER is `chromium`, the default, or `firefox`.

const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const http = require('node:http');
const os = require('node:os');
const path = require('node:path');
const { after, before } = require('node:test');
const { pathToFileURL } = require('node:url');
const { PNG } = require('pngjs');
const puppeteer = require('puppeteer-core');

const REPOSITORY = path.resolve(__dirname, '../..');
const IS_FIREFOX = process.env.BROWSER === 'firefox';
const PROBE = fs.readFileSync(path.join(REPOSITORY, 'tests/desktop/probe.brasa'), 'utf8');
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'brasa-web-'));
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

// Polls until `check` gives something. The limit is far beyond what a loaded machine needs.
async function eventually(what, check) {
  for (const limit = Date.now() + 90_000; Date.now() < limit; await sleep(50)) {
    const found = await check();
    if (found) return found;
  }
  assert.fail(`gave up waiting for ${what}`);
}

function write(name, contents) {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, name), contents);
}

const read = (name) => fs.readFileSync(path.join(folder, name));
const brasa = (...words) => spawnSync(process.env.BRASA, words, { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28 });

// Exports `cart` as NAME.html, and gives that file's address.
function exportCart(cart, name) {
  const ran = brasa('export', cart, '--target', 'web', '-o', `${name}.html`);
  assert.equal(ran.status, 0, ran.stderr);
  return pathToFileURL(path.join(folder, `${name}.html`)).href;
}

// The name is also the game's id, so each test has saves of its own.
function exportSource(name, source = PROBE) {
  write(`${name}.brasa`, source);
  return exportCart(`${name}.brasa`, name);
}

// Serves the scratch folder on loopback, with no special header, and gives the port.
async function serve(test) {
  const server = http.createServer((request, response) => {
    const file = path.join(folder, path.basename(request.url));
    response.writeHead(fs.existsSync(file) ? 200 : 404, { 'content-type': 'text/html' });
    response.end(fs.existsSync(file) ? fs.readFileSync(file) : '');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  test.after(() => server.close().closeAllConnections());
  return server.address().port;
}

// With a sound server only where a test has started one.
const environment = { ...process.env, HOME: folder, PULSE_SERVER: `unix:${folder}/pulse.sock` };
let browser;

function launch() {
  const program = execFileSync('sh', ['-c', `command -v ${IS_FIREFOX ? 'firefox-esr || command -v firefox' : 'chromium'}`]);
  const shared = { executablePath: String(program).trim(), env: environment, protocolTimeout: 600_000 };
  if (IS_FIREFOX) {
    const extraPrefsFirefox = { 'browser.download.folderList': 2, 'browser.download.dir': path.join(folder, 'downloads') };
    return puppeteer.launch({ ...shared, browser: 'firefox', extraPrefsFirefox });
  }
  // Only loopback resolves, so neither the page nor the browser can reach anything else.
  const args = ['--disable-gpu', '--disable-quic', '--disable-component-update', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost'];
  // Chromium's sandbox does not start as root.
  if (process.getuid?.() === 0) args.push('--no-sandbox');
  const downloadBehavior = { policy: 'allow', downloadPath: path.join(folder, 'downloads') };
  // A hidden tab must be treated as players' browsers treat it.
  const ignoreDefaultArgs = ['--mute-audio', '--disable-background-timer-throttling', '--disable-renderer-backgrounding'];
  return puppeteer.launch({ ...shared, args, downloadBehavior, ignoreDefaultArgs });
}

before(async () => (browser = await launch()));
after(async () => {
  await browser?.close();
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

// Opens `address` in a new tab. `prepare` runs in the page before its own script.
async function open(test, address, { viewport = { width: 960, height: 540 }, prepare } = {}) {
  const page = await browser.newPage();
  const [log, errors, requests] = [[], [], []];
  page.on('console', (message) => log.push(message.text().replace(/^%s /, '')));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('request', (request) => requests.push(request.url()));
  test.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  await page.setViewport(viewport);
  if (prepare) await page.evaluateOnNewDocument(prepare);
  await page.goto(address);

  const game = {
    page,
    log,
    requests,
    // Waits for a line of the log, and forgets all up to it.
    async hears(line) {
      await eventually(`\`${line}\` in the log`, () => log.includes(line));
      log.splice(0, log.indexOf(line) + 1);
    },
    async keys(names) {
      for (const name of names.split(' ')) await page.keyboard.press(name === 'Space' ? ' ' : name);
    },
    // The page as it is shown, with `find` for the first column that has a colour.
    async shot() {
      const { width, height, data } = PNG.sync.read(Buffer.from(await page.screenshot()));
      const pixels = Array.from({ length: width * height }, (_, index) => data.readUInt32BE(4 * index) >>> 8);
      const find = (color) => pixels.indexOf(color) % width;
      return { width, height, pixels, find, hasMenu: find(0xff8a2b) >= 0 };
    },
    sees: (what, wanted) => eventually(what, async () => [await game.shot()].find(wanted)),
    note: (id) => eventually(id, () => page.$eval(`#${id}`, (note) => !note.hidden && note.firstChild.textContent)),
  };
  return game;
}

// Opens a page of the probe, and waits until it runs.
async function play(test, address, options) {
  const game = await open(test, address, options);
  await game.hears('ready');
  return game;
}

// Waits for the download of this name, and gives its path in the scratch folder.
async function downloaded(name) {
  const file = path.join(folder, 'downloads', name);
  await eventually(name, () => fs.existsSync(file) && fs.statSync(file).size > 0);
  return file;
}

const chromiumOnly = (why) => ({ skip: IS_FIREFOX && why });

module.exports = {
  PROBE, REPOSITORY, brasa, chromiumOnly, downloaded, environment, eventually, exportCart, exportSource,
  folder, open, play, read, serve, sleep, write,
};
