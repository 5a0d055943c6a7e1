// Starts `brasa dap` on a game made for one test, and drives it with VS Code's own test client.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { DebugClient } = require('@vscode/debugadapter-testsupport');

const BRASA = path.resolve(process.env.BRASA ?? path.join(__dirname, '../../target/debug/brasa'));

/** A folder with these files, which is removed when the test ends. */
function folderOf(t, files, prefix = 'brasa dap é') {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), prefix)));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  return folder;
}

class Session {
  /** `files` is the text of main.brasa, or several files by name. A comment `@name` names its line. */
  static async open(t, files, { greeting = {}, env = process.env } = {}) {
    const session = new Session();
    session.files = typeof files === 'string' ? { 'main.brasa': files } : files;
    session.folder = folderOf(t, session.files);
    session.output = { stdout: '', stderr: '', console: '' };
    const dc = new DebugClient(BRASA, 'dap', 'brasa', { env }, true);
    dc.defaultTimeout = 120_000;
    // The client never clears the timers of its waits, which would keep this process alive.
    dc.waitForEvent = (name) => new Promise((resolve) => dc.once(name, resolve));
    dc.on('output', ({ body }) => (session.output[body.category] += body.output));
    session.dc = dc;
    await dc.start();
    t.after(() => dc.stopAdapter());
    const initialized = dc.waitForEvent('initialized');
    session.capabilities = (await dc.initializeRequest({ adapterID: 'brasa', pathFormat: 'path', ...greeting })).body;
    await initialized;
    return session;
  }

  /** Opens, launches, and runs to the first stop. */
  static async stopped(t, files, breakpoints, options = {}) {
    const session = await Session.open(t, files);
    await session.launch(options);
    await session.setBreakpoints(breakpoints);
    await session.go('configurationDone');
    return session;
  }

  path(name) {
    return path.join(this.folder, name);
  }

  launch(options = {}) {
    return this.dc.launchRequest({ program: this.path(Object.keys(this.files)[0]), headless: true, ...options });
  }

  async request(command, args) {
    return (await this.dc.customRequest(command, args)).body;
  }

  lineOf(mark, file) {
    const line = this.files[file].split('\n').findIndex((text) => text.endsWith(`@${mark}`)) + 1;
    assert.ok(line > 0, mark);
    return line;
  }

  /** Each breakpoint is a mark, or a mark and a condition. */
  async setBreakpoints(wishes, file = Object.keys(this.files)[0]) {
    const breakpoints = wishes.map((wish) => {
      const [mark, condition] = [wish].flat();
      return { line: this.lineOf(mark, file), condition };
    });
    return (await this.request('setBreakpoints', { source: { path: this.path(file) }, breakpoints })).breakpoints;
  }

  /** Sends a request that sets the game going. Gives the mark of the line where it stops, or `exit N`. */
  async go(command, threadId = this.stop?.threadId) {
    const next = Promise.race([this.dc.waitForEvent('stopped'), this.dc.waitForEvent('exited')]);
    await this.request(command, { threadId });
    const { event, body } = await next;
    this.dc.removeAllListeners('stopped').removeAllListeners('exited');
    if (event === 'exited') return `exit ${body.exitCode}`;
    this.stop = body;
    return (await this.marks())[0];
  }

  /** Where each of some steps ends. */
  async walk(commands) {
    const places = [];
    for (const command of commands.split(' ')) places.push(await this.go(command));
    return places.join(' ');
  }

  async stack(threadId = this.stop.threadId) {
    return (await this.request('stackTrace', { threadId })).stackFrames;
  }

  async marks(threadId) {
    const markOf = ({ source, line }) => this.files[source.name].split('\n')[line - 1].split('@')[1] ?? `line${line}`;
    return (await this.stack(threadId)).map((frame) => (frame.source ? markOf(frame) : frame.name));
  }

  async evaluate(expression, depth = 0) {
    return this.request('evaluate', { expression, frameId: (await this.stack())[depth].id });
  }

  async value(expression, depth) {
    return (await this.evaluate(expression, depth)).result;
  }

  /** The names and values inside a scope or a variable. */
  async expand({ variablesReference }, paging = {}) {
    const { variables } = await this.request('variables', { variablesReference, ...paging });
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }

  /** Each scope's variables, by the scope's name. */
  async scopes(depth = 0, threadId) {
    const { scopes } = await this.request('scopes', { frameId: (await this.stack(threadId))[depth].id });
    return Object.fromEntries(await Promise.all(scopes.map(async (scope) => [scope.name, await this.expand(scope)])));
  }
}

module.exports = { BRASA, Session, folderOf };
