// Starting and ending a session, and what happens when a client gets it wrong.

const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const test = require('node:test');
const { DebugClient } = require('@vscode/debugadapter-testsupport');
const { BRASA, Session, folderOf } = require('./client');

const HELLO = `fn init() {
    print("héllo") // @first

    print("{1 + 1}") // @second
}`;

test("the client's own way to hit a breakpoint works", async (t) => {
  const program = `${folderOf(t, { 'main.brasa': HELLO })}/main.brasa`;
  const dc = new DebugClient(BRASA, 'dap', 'brasa');
  dc.waitForEvent = (name) => new Promise((resolve) => dc.once(name, resolve));
  await dc.start();
  t.after(() => dc.stopAdapter());
  const [, , stack] = await dc.hitBreakpoint({ program, headless: true }, { path: program, line: 4 });
  assert.equal(stack.body.stackFrames[0].name, 'init');
});

test('a game runs to its end, with its log as output', async (t) => {
  const session = await Session.open(t, HELLO);
  assert.ok(session.capabilities.supportsStepBack && session.capabilities.supportsConditionalBreakpoints);
  await session.launch();
  const terminated = session.dc.waitForEvent('terminated');
  assert.equal(await session.go('configurationDone'), 'exit 0');
  await terminated;
  assert.equal(session.output.stdout, 'héllo\n2\n');
  const exit = once(session.dc._adapterProcess, 'exit');
  await session.request('disconnect');
  assert.deepEqual(await exit, [0, null]);
});

test('breakpoints and configuration may come before the launch', async (t) => {
  const session = await Session.open(t, HELLO);
  const [pending] = await session.setBreakpoints(['second']);
  assert.equal(pending.verified, false);
  await session.request('configurationDone');
  const [changed, stopped] = [session.dc.waitForEvent('breakpoint'), session.dc.waitForEvent('stopped')];
  await session.launch();
  const { id, verified, line } = (await changed).body.breakpoint;
  assert.deepEqual([id, verified, line], [pending.id, true, 4]);
  assert.deepEqual((await stopped).body.hitBreakpointIds, [id]);
  assert.equal(session.output.stdout, 'héllo\n');
});

test('a breakpoint moves to the next code, or says that there is none', async (t) => {
  const session = await Session.open(t, { 'main.brasa': HELLO, 'unused.brasa': 'fn f() { print(1) }' });
  await session.launch();
  const set = async (file, lines) => {
    const { breakpoints } = await session.request('setBreakpoints', { source: { path: session.path(file) }, lines });
    return breakpoints.map(({ verified, line }) => verified && line);
  };
  assert.deepEqual(await set('main.brasa', [1, 3, 99]), [2, 4, false]);
  assert.deepEqual(await set('unused.brasa', [1]), [false]);
  assert.deepEqual(await set('main.brasa', []), []);
  assert.equal(await session.go('configurationDone'), 'exit 0');
});

test('lines and columns may count from 0', async (t) => {
  const session = await Session.open(t, HELLO, { greeting: { linesStartAt1: false, columnsStartAt1: false } });
  await session.launch();
  await session.request('setBreakpoints', { source: { path: session.path('main.brasa') }, breakpoints: [{ line: 1 }] });
  await session.go('configurationDone');
  const [{ line, column }] = await session.stack();
  assert.deepEqual([line, column], [1, 4]);
});

test('a launch that fails says why, and can be tried again', async (t) => {
  const session = await Session.open(t, { 'good.brasa': HELLO, 'bad.brasa': 'fn init() { pritn(1) }' });
  execFileSync(BRASA, ['build', session.path('good.brasa'), '-o', session.path('good.pbx')], { stdio: 'ignore' });
  await assert.rejects(session.launch({ program: session.path('bad.brasa') }), /bad.brasa:1:13[^]*`print`/);
  await assert.rejects(session.launch({ program: session.path('gone.brasa') }), /gone.brasa/);
  await assert.rejects(session.launch({ program: session.path('good.pbx') }), /no source/);
  await assert.rejects(session.launch({ replay: session.path('gone.replay') }), /gone.replay/);
  await assert.rejects(session.launch({ program: undefined }), /program/);
  await session.launch({ program: 'good.brasa', cwd: session.folder });
  assert.equal(await session.go('configurationDone'), 'exit 0');
});

test('wrong requests fail and change nothing', async (t) => {
  const session = await Session.stopped(t, HELLO, ['first']);
  const [stale] = await session.stack();
  await session.go('next');
  await assert.rejects(session.request('dance'), /not supported/);
  await assert.rejects(session.request('stackTrace', { threadId: 77 }), /no thread 77/);
  await assert.rejects(session.request('next', { threadId: 'one' }), /arguments/);
  await assert.rejects(session.request('scopes', { frameId: stale.id }), /refers to nothing/);
  await assert.rejects(session.request('variables', { variablesReference: 0 }), /refers to nothing/);
  await assert.rejects(session.launch(), /not at this point/);
  assert.deepEqual(await session.marks(), ['second']);
});

test('noDebug ignores breakpoints and traps', async (t) => {
  const session = await Session.open(t, 'fn init() {\n print(1 / 0) // @here\n}');
  await session.launch({ noDebug: true, stopOnEntry: true });
  await session.setBreakpoints(['here']);
  assert.equal(await session.go('configurationDone'), 'exit 1');
  assert.match(session.output.stderr, /DIV_ZERO/);
});

test('an endless game can be terminated', async (t) => {
  const session = await Session.open(t, 'fn frame() {}');
  await session.launch();
  await session.request('configurationDone');
  assert.equal(await session.go('terminate'), 'exit 0');
});

test('the adapter ends with its input, and refuses what is not the protocol', () => {
  const run = (input) => spawnSync(BRASA, ['dap'], { input, encoding: 'utf8' });
  assert.equal(run('').status, 0);
  for (const input of ['hello\n', 'Content-Length: 5\r\n\r\n{"a":', 'Content-Length: 99999999999\r\n\r\n']) {
    const { status, stderr } = run(input);
    assert.equal(status, 3);
    assert.match(stderr, /not the Debug Adapter Protocol/);
  }
});

test('with no cwd, a relative replay is found beside the game, and stepping back repeats its typing', async (t) => {
  const game = 'var name = ""\nfn frame() {\n    name += keyboard.text()\n    if keyboard.pressed(Key.Enter) { name += "!" }\n    print(name) // @print\n}';
  const replay = 'brasa-replay 1\n0 text "Zo"\n1 text "ë"\n2 keys Enter\n4 end\n';
  const session = await Session.stopped(t, { 'main.brasa': game, 'typed.replay': replay }, ['print'], { replay: 'typed.replay' });
  const names = [];
  for (const command of ['continue', 'continue', 'reverseContinue', 'reverseContinue', 'continue']) {
    await session.go(command);
    names.push(await session.value('name'));
  }
  assert.deepEqual(names, ['"Zoë"', '"Zoë!"', '"Zoë"', '"Zo"', '"Zoë"']);
});

test('columns count UTF-16 units', async (t) => {
  const line = 'fn init() { print("😀😀😀😀😀😀😀😀😀😀"); print(2); print(3) }';
  const session = await Session.open(t, line);
  await session.launch();
  const column = line.indexOf('print(2)') + 1;
  const { breakpoints } = await session.request('setBreakpoints', { source: { path: session.path('main.brasa') }, breakpoints: [{ line: 1, column }] });
  await session.go('configurationDone');
  assert.deepEqual([breakpoints[0].column, (await session.stack())[0].column], [column, column]);
});
