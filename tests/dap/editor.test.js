// The VS Code extension's declarations, against the editor's own tokenizer and the real program.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const test = require('node:test');
const oniguruma = require('vscode-oniguruma');
const textmate = require('vscode-textmate');
const { BRASA, folderOf } = require('./client');

const ROOT = path.join(__dirname, '../..');
const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const { contributes } = JSON.parse(read('editor/vscode/package.json'));

const onigLib = oniguruma.loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm'))).then(() => oniguruma);
const loadGrammar = async (scope) => JSON.parse(read(`editor/vscode/${contributes.grammars.find((g) => g.scopeName === scope).path}`));
const registry = new textmate.Registry({ onigLib, loadGrammar });

/** Each word that is highlighted, with the first part of its innermost scope. */
async function highlights(scope, line) {
  const { tokens } = (await registry.loadGrammar(scope)).tokenizeLine(line, textmate.INITIAL);
  const pairs = tokens.map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex).trim(), scopes.at(-1).split('.')[0]]);
  return pairs.filter(([text, kind]) => text && !['source', 'meta'].includes(kind)).map((pair) => pair.join(':')).join(' ');
}

test('code is highlighted inside strings, and not inside comments', async () => {
  assert.equal(
    await highlights('source.brasa', 'clip.loop("a{f(1)}\\n") /* if /* x */ if */ 0..9 // if'),
    'loop:entity ":string a:string {:punctuation f:entity 1:constant }:punctuation \\n:constant ":string ' +
      '/*:comment if:comment /*:comment x:comment */:comment if:comment */:comment 0:constant ..:keyword 9:constant // if:comment',
  );
  assert.equal(await highlights('source.pasm', 'top: PUSH_CONST "a;b" ; c'), 'top::entity PUSH_CONST:keyword "a;b":string ; c:comment');
});

test("both editors know each of the lexer's keywords", async () => {
  const keywords = read('compiler/src/syntax/token.rs').split('tokens! {').at(-1).split('}')[0].match(/(?<=")[a-z]+(?=")/g);
  assert.ok(keywords.includes('yield'));
  for (const keyword of keywords) {
    assert.match(await highlights('source.brasa', keyword), /:(keyword|storage|constant)$/, keyword);
    assert.match(read('editor/neovim/syntax/brasa.vim'), new RegExp(`^syntax keyword .* ${keyword}\\b`, 'm'));
  }
});

/** The file, line, column and message of each error that the problem matcher finds in `brasa check`. */
function problemsIn(cwd) {
  const lines = spawnSync(BRASA, ['check', '.'], { cwd, encoding: 'utf8' }).stderr.split('\n');
  const [heading, place] = contributes.problemMatchers[0].pattern;
  return lines.flatMap((line, index) => {
    const [first, second] = [line.match(heading.regexp), lines[index + 1]?.match(place.regexp)];
    return first && second ? [[path.resolve(cwd, second[place.file]), second[place.line], second[place.column], first[heading.message]]] : [];
  });
}

test('the problem matcher finds errors in cart.toml and in assets', (t) => {
  const listing = (file) => `[assets]\na = "${file}"`;
  for (const [files, ...expected] of [
    [{ 'cart.toml': '\ncapabilities = ["mem"]' }, 'cart.toml', '2', '1'],
    [{ 'cart.toml': listing('gone.png') }, 'cart.toml', '2', '1'],
    [{ 'cart.toml': listing('a.json'), 'a.json': '[1,\n\n 2,]' }, 'a.json', '3', '4'],
    [{ 'cart.toml': listing('a.mml'), 'a.mml': 'c d\n  z' }, 'a.mml', '2', '3'],
    [{ 'cart.toml': listing('a.tmx'), 'a.tmx': '\n <map/>' }, 'a.tmx', '2', '2'],
  ]) {
    const cwd = folderOf(t, { 'main.brasa': 'fn frame() {}', ...files });
    const places = problemsIn(cwd).map(([file, line, column]) => [path.relative(cwd, file), line, column]);
    assert.deepEqual(places, [expected]);
  }
});

test("the problem matcher reads `brasa check`'s errors", (t) => {
  const cwd = folderOf(t, { 'main.brasa': 'import a\nvar x = y', 'a.brasa': '\n\nvar b: int = ""', 'cart.toml': 'id = "a"' });
  const problems = problemsIn(cwd);
  assert.deepEqual(problems, [
    [path.join(cwd, 'main.brasa'), '2', '9', 'unknown name `y`'],
    [path.join(cwd, 'a.brasa'), '3', '14', 'expected `int`, found `str`'],
  ]);
});
