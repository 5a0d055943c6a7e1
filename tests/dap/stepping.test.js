// Moving through a game, forward and backward.

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const test = require('node:test');
const { BRASA, Session } = require('./client');

// `small` is inlined and `large` is called. A debugger must not show the difference.
const CALLS = `fn small(n: int) -> int {
    let twice = n * 2 // @small1
    return twice // @small2
}
fn large(n: int) -> int {
    var sum = 0 // @large1
    for i in 0..n { // @for
        sum += small(i) // @add
    }
    return sum // @large2
}
fn init() {
    let a = small(1) // @a
    let b = large(a) // @b
    [b].each(fn(item) { // @each
        print(item) // @closure
    })
    print(a + b) // @last
}`;

test('step over', async (t) => {
  const session = await Session.stopped(t, CALLS, [], { stopOnEntry: true });
  assert.deepEqual([session.stop.reason, await session.marks()], ['entry', ['a']]);
  assert.equal(await session.walk('next next next'), 'b each last');
  assert.deepEqual([session.stop.reason, session.output.stdout], ['step', '2\n']);
  assert.equal(await session.go('next'), 'exit 0');
});

test('step in and out', async (t) => {
  const session = await Session.stopped(t, CALLS, ['a']);
  assert.equal(await session.walk('stepIn stepOut next stepIn next next stepIn'), 'small1 a b large1 for add small1');
  assert.deepEqual(await session.marks(), ['small1', 'add', 'b']);
  assert.deepEqual((await session.stack()).map((frame) => frame.name), ['small', 'large', 'init']);
  assert.equal(await session.walk('next next next next stepOut next stepIn'), 'small2 add for add b each closure');
  assert.deepEqual(await session.marks(), ['closure', 'each']);
});

test('step back restores the variables', async (t) => {
  const session = await Session.stopped(t, CALLS, ['large2']);
  assert.equal(await session.value('sum'), '2');
  assert.equal(await session.walk('stepBack stepBack'), 'for add');
  assert.deepEqual((await session.scopes()).Locals, { n: '2', sum: '0', i: '1' });
  assert.equal(await session.walk('stepBack stepBack stepBack stepBack stepBack stepBack'), 'for add for large1 b a');
  assert.equal(await session.go('stepBack'), 'a');
  assert.equal(session.stop.reason, 'entry');
  assert.equal(await session.go('continue'), 'large2');
});

test('a breakpoint is hit in each copy of an inlined function, even during a step', async (t) => {
  const session = await Session.stopped(t, CALLS, ['small2']);
  const seen = [await session.value('twice')];
  await session.walk('stepOut next next');
  seen.push(await session.value('twice'), session.stop.reason);
  await session.go('continue');
  assert.deepEqual([...seen, await session.value('twice')], ['2', '0', 'breakpoint', '2']);
});

const COUNTER = `var total = 0
fn frame() {
    total += random.int(0, 100) // @add
    if input.pressed(Button.A) {
        print("a in {sys.frame()}: {total}") // @pressed
    }
    let now = sys.frame()
    gfx.clear(total) // @clear
}`;
const PRESSES = 'brasa-replay 1\nseed 7\n10 p1 a\n11 p1 -\n700 p1 a\n701 p1 -\n2500 p1 a\n2600 end\n';

test('reverse continue crosses frames, and debugging changes nothing', async (t) => {
  const files = { 'main.brasa': COUNTER, 'a.replay': PRESSES };
  const session = await Session.open(t, files);
  await session.launch({ replay: session.path('a.replay') });
  await session.setBreakpoints(['pressed']);
  const totals = [];
  for (const command of ['configurationDone', 'continue', 'continue', 'reverseContinue', 'reverseContinue']) {
    assert.equal(await session.go(command), 'pressed');
    totals.push(await session.value('total'));
  }
  assert.deepEqual(totals.slice(3), [totals[1], totals[0]]);
  assert.equal(session.stop.reason, 'breakpoint');
  await session.go('reverseContinue');
  assert.equal(session.stop.reason, 'entry');
  await session.setBreakpoints([]);
  assert.equal(await session.go('continue'), 'exit 0');
  const args = ['run', session.path('main.brasa'), '--headless', '--input', session.path('a.replay')];
  assert.equal(session.output.stdout, execFileSync(BRASA, args, { encoding: 'utf8' }));
  assert.match(session.output.stdout, new RegExp(`a in 2500: ${totals[2]}\n$`));
});

test('conditions hold in both directions, and steps cross frames', async (t) => {
  const session = await Session.stopped(t, COUNTER, [['clear', 'now == 90 && total > 0']]);
  assert.equal(await session.walk('stepOut stepBack'), 'add clear');
  assert.equal(await session.value('now'), '90');
  await session.setBreakpoints([['clear', 'now % 59 == 0']]);
  await session.go('reverseContinue');
  assert.equal(await session.value('now'), '59');
  assert.equal(await session.walk('next stepBack'), 'add clear');
  assert.equal(await session.value('now'), '59');
});

test('a condition that has no answer stops and says why', async (t) => {
  const session = await Session.stopped(t, COUNTER, [['add', 'totl > 5']]);
  assert.match(session.output.stderr, /unknown name `totl`; did you mean `total`/);
});

test('a breakpoint is hit once a turn across lag ticks, in both directions', async (t) => {
  // Each turn uses up a tick, which then ends at the call that has the breakpoint.
  const slow = `fn note() { for n in 0..1 {} }
fn init() {
    let big = [0; 3_000_000]
    for i in 0..5 {
        big.reverse(); big.reverse()
        note() // @done
    }
}`;
  const session = await Session.stopped(t, slow, ['done']);
  const turns = [];
  for (const command of ['continue', 'continue', 'reverseContinue', 'reverseContinue']) {
    await session.go(command);
    turns.push(await session.value('i'));
  }
  assert.deepEqual(turns, ['1', '2', '1', '0']);
});

test('pause stops a busy game, and a game that sleeps', async (t) => {
  const games = { spin: 'fn frame() {\n for i in 0..1000000 {} // @spin\n}', rest: 'fn init() {\n print(1)\n sleep 1 << 60 // @rest\n}' };
  for (const [mark, text] of Object.entries(games)) {
    const session = await Session.open(t, text);
    await session.launch();
    const asleep = mark === 'rest' && session.dc.waitForEvent('output');
    await session.request('configurationDone');
    await asleep;
    assert.equal(await session.go('pause', 1), mark);
    assert.equal(session.stop.reason, 'pause');
  }
});

test('a trap stops the game where it can be looked at and gone back from', async (t) => {
  const session = await Session.stopped(t, `var lives = 3
fn share(n: int) -> int {
    return 60 / n // @divide
}
fn frame() {
    lives -= 1 // @lose
    let caught = try [1][5]
    print(share(lives)) // @print
}`, []);
  assert.deepEqual([session.stop.reason, await session.marks()], ['exception', ['divide', 'print']]);
  assert.deepEqual((await session.scopes()).Locals, { n: '0' });
  assert.equal((await session.request('exceptionInfo', { threadId: 1 })).exceptionId, 'DIV_ZERO');
  assert.equal(await session.walk('stepBack stepBack stepBack stepBack'), 'divide print line7 lose');
  assert.equal(await session.value('lives'), '1');
  assert.equal(await session.walk('continue continue'), 'divide exit 1');
  assert.equal(session.output.stdout, '30\n60\n');
});

const TASKS = `fn walk(name: str) {
    var steps = 0 // @begin
    while steps < 2 { // @while
        steps += 1 // @count
        sleep 2 // @sleep
    }
}
fn init() {
    spawn walk("a") // @a
    spawn walk("b") // @b
}
fn frame() {
    gfx.clear(0) // @frame
}`;

test('coroutines are threads', async (t) => {
  const session = await Session.stopped(t, TASKS, [['count', 'name == "b"']]);
  const { threads } = await session.request('threads');
  assert.deepEqual(threads, [{ id: 1, name: 'main' }, { id: 2, name: 'walk #1' }, { id: 3, name: 'walk #2' }]);
  assert.equal(session.stop.threadId, 3);
  assert.deepEqual([await session.marks(1), await session.marks(2)], [['(waiting)'], ['sleep']]);
  assert.deepEqual((await session.scopes(0, 2)).Locals, { name: '"a"', steps: '1' });
});

test('a step stays in its coroutine', async (t) => {
  const session = await Session.stopped(t, TASKS, ['count']);
  await session.setBreakpoints([]);
  assert.equal(await session.walk('next next stepBack'), 'sleep while sleep');
  assert.equal(session.stop.threadId, 2);
  assert.equal(await session.walk('stepBack stepBack stepBack stepBack'), 'count while begin a');
  assert.equal(await session.walk('next next'), 'b frame');
  assert.equal(await session.go('next', 3), 'begin');
  assert.equal(await session.walk('next next next next next next next next'), 'while count sleep while count sleep while frame');
});

test('assembly is stepped by instruction', async (t) => {
  const text = '.func main locals=1\n PUSH_I32 7 ; @push\n SET_LOCAL 0 ; @set\n RET ; @ret\n.end';
  const session = await Session.stopped(t, { 'main.pasm': text }, ['set']);
  assert.deepEqual((await session.scopes()).Locals, { slot0: 'none', slot1: '7' });
  assert.equal(await session.walk('next stepBack stepBack'), 'ret set push');
});
