// Looking at a stopped game's values.

const assert = require('node:assert/strict');
const test = require('node:test');
const { Session } = require('./client');

const GAME = {
  'main.brasa': `import foes
const LIMIT = 3
enum Shape { Dot, Box(w: int, h: float) }
struct Hero { name: str, hp: int, pet: Hero? = none }
var hero = Hero { name: "Zoë", hp: 5 }
fn init() {
    hero.pet = hero
    let squares = [0; 500]
    for i in 0..500 { squares[i] = i * i }
    let stock = ["bomb": [1.5], "key": []]
    let shape = Shape.Box(2, 0.5)
    let result = try 1 / 0
    var shared = 1
    let shared_too = "a"
    let act = fn(n: int) {
        shared += n
        let n = "hidden {shared_too}"
        foes.hurt(n.len()) // @closure
    }
    act(4) // @call
    let later = 1
}`,
  'foes.brasa': `enum Kind { Bat, Rat }
var kinds = [Kind.Rat]
fn hurt(amount: int) {
    kinds.push(Kind.Bat) // @hurt
}`,
  'cart.toml': 'id = "test"\ntitle = "Test"\nversion = "1"\ncapabilities = []\n',
};

test('locals come first, then captures and globals', async (t) => {
  const session = await Session.stopped(t, GAME, ['closure']);
  const scopes = await session.scopes();
  assert.deepEqual(Object.keys(scopes), ['Locals', 'Captures', 'Globals']);
  assert.deepEqual(scopes.Locals, { n: '"hidden a"' });
  assert.deepEqual(scopes.Captures, { shared: '5', shared_too: '"a"' });
  assert.deepEqual(Object.keys(scopes.Globals), ['foes.kinds', 'LIMIT', 'hero']);
  const { squares, ...others } = (await session.scopes(1)).Locals;
  assert.match(squares, /^\[0, 1, 4, 9, .{50,80}…\]$/);
  assert.deepEqual(others, {
    stock: '["bomb": [1.5], "key": []]',
    shape: 'Shape.Box(w: 2, h: 0.5)',
    result: 'Result<int> { failed: true, code: 13, error: "division by zero" }',
    shared: '5',
    shared_too: '"a"',
    act: '<fn(int)>',
  });
});

test('structs, arrays, maps and variants expand', async (t) => {
  const session = await Session.stopped(t, GAME, ['call']);
  const [hero, squares] = [await session.evaluate('hero.pet'), await session.evaluate('squares')];
  const { pet, ...fields } = await session.expand(hero);
  assert.deepEqual([hero.type, fields], ['Hero?', { name: '"Zoë"', hp: '5' }]);
  assert.ok(pet.startsWith('Hero { name: "Zoë"') && pet.includes('…'));
  assert.equal(squares.indexedVariables, 500);
  assert.deepEqual(await session.expand(squares, { filter: 'indexed', start: 498, count: 9 }), { '[498]': '248004', '[499]': '249001' });
  assert.deepEqual(await session.expand(squares, { filter: 'named' }), {});
  assert.deepEqual(await session.expand(await session.evaluate('stock')), { '["bomb"]': '[1.5]', '["key"]': '[]' });
  assert.deepEqual(await session.expand(await session.evaluate('shape')), { w: '2', h: '0.5' });
});

test('expressions', async (t) => {
  const session = await Session.stopped(t, GAME, ['call']);
  const expected = {
    'hero.pet!.pet?.hp * -2 + LIMIT': '-7',
    'squares[hero.hp] == 25.0 && !result.failed || hero.pet == hero': 'true',
    'stock["bomb"][0] / 2': '0.75',
    'stock["rope"] ?? hero.name + "!"': '"Zoë!"',
    'squares.len() + len(hero.name)': '503',
    'foes.kinds[0] == foes.Kind.Rat': 'true',
    'foes.kinds': '[foes.Kind.Rat]',
  };
  for (const [expression, value] of Object.entries(expected)) assert.equal(await session.value(expression), value, expression);
  const refused = {
    later: /unknown name/,
    'hero.mp': /no field `mp`/,
    'squares[500]': /outside/,
    '1 / 0': /gives nothing/,
    'act(1)': /calls nothing/,
    '1 +': /expected a value/,
    '"open': /not closed/,
    ['('.repeat(9999)]: /too long/,
  };
  for (const [expression, message] of Object.entries(refused)) await assert.rejects(session.evaluate(expression), message);
  assert.equal((await session.request('evaluate', { expression: 'hero.hp' })).result, '5');
});

test("a module has its own file and its own globals' names", async (t) => {
  const session = await Session.open(t, GAME);
  await session.launch({ program: session.folder });
  await session.setBreakpoints(['hurt'], 'foes.brasa');
  await session.go('configurationDone');
  const stack = await session.stack();
  assert.deepEqual(stack.map((frame) => frame.name), ['foes.hurt', 'closure in init', 'init']);
  assert.equal(stack[0].source.path, session.path('foes.brasa'));
  assert.deepEqual([await session.value('kinds.len() + amount + main.hero.hp'), await session.value('shared', 2)], ['14', '5']);
});

test('a global shows that it has no value yet', async (t) => {
  const session = await Session.stopped(t, 'var names = ["a"]', [], { stopOnEntry: true });
  assert.deepEqual((await session.scopes()).Globals, { names: '(not initialised)' });
});
