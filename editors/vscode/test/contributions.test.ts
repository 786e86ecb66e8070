// The declarative parts of the extension, through the libraries that editors read them with.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import { test } from 'node:test';

import Ajv from 'ajv';
import * as toml from 'smol-toml';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

import { Workspace } from './support/workbench';

function read(file: string): string {
  return readFileSync(path.join(import.meta.dirname, '..', file), 'utf8');
}

const wasm = createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm');
await oniguruma.loadWASM(readFileSync(wasm));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar(scope) {
    const file = `syntaxes/${scope.replace('source.', '')}.tmLanguage.json`;
    return Promise.resolve(textmate.parseRawGrammar(read(file), file));
  },
});

/** The innermost scope of the character after `^`. */
async function scopeAt(language: string, marked: string): Promise<string | undefined> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  let state = textmate.INITIAL;
  for (const line of marked.split('\n')) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line.replace('^', ''), state);
    const column = line.indexOf('^');
    if (column >= 0) return tokens.find(({ endIndex }) => column < endIndex)?.scopes.at(-1);
    state = ruleStack;
  }
  return undefined;
}

for (const [marked, scope] of Object.entries({
  '(* a (* b *)\n^ENTITY *)': 'comment.block',
  '(* a (* b *) *)\n^ENTITY': 'storage.type',
  "(* it's -- *) ^entity": 'storage.type',
  '-- (*\n^End_Entity': 'storage.type',
  "'(* it''s ^-- a'": 'string.quoted.single',
  "'' ^AND": 'keyword.operator.wordlike',
  "'unclosed\n^WHERE": 'keyword.other',
  '(*^"s.pump" text *)': 'entity.name.tag',
  'ENTITY ^pump': 'entity.name.type',
  'use from ^parts': 'entity.name.namespace',
  '^entity_list': 'source',
  'x[1].^name': 'variable.other.property',
  '1.5E^-3': 'constant.numeric',
  '^SizeOf(x)': 'support.function',
})) {
  test(`${JSON.stringify(marked)} is ${scope}`, async () => {
    assert.equal(await scopeAt('express', marked), `${scope}.express`);
  });
}

for (const [marked, scope] of Object.entries({
  'END-ISO-^10303-21;': 'keyword.control',
  '^#1 = DATA(#2);': 'entity.name.function.instance',
  '#1 = ^DATA(#2);': 'entity.name.type',
  '#1=A(^#2);': 'variable.other',
  "#1=A('it''s /*\n^#2');": 'string.quoted.single',
  "/* it's */ ^.T.": 'constant.language',
  '1.E^-05': 'constant.numeric',
})) {
  test(`${JSON.stringify(marked)} in an exchange file is ${scope}`, async () => {
    assert.equal(await scopeAt('step', marked), `${scope}.step`);
  });
}

test('the schema for express-lsp.toml agrees with the server', (context) => {
  const workspace = new Workspace();
  context.after(() => {
    rmSync(workspace.scratch, { recursive: true });
  });
  const validate = new Ajv().compile(JSON.parse(read('schemas/express-lsp.schema.json')) as object);
  const complete = `version = 1
    libraries = ["resources"]
    exclude = ["other"]
    top-schemas = ["Pump_mim"]
    severity = { unresolved-name = "off" }
    format = { indent = 4, width = 100 }`;
  const faulty = [
    'version = 2',
    'library = []',
    'severity.unresolved-name = "loud"',
    'format.tabs = 1',
    'format.indent = 17',
    'format.width = 19',
    'format.width = 1001',
  ];

  for (const text of ['', complete, ...faulty]) {
    workspace.write('express-lsp.toml', text);
    const check = spawnSync(process.env.EXPRESS_LSP_SERVER ?? '', ['check', workspace.folder]);
    const isValid = !faulty.includes(text);
    assert.equal(validate(toml.parse(text)), isValid, text);
    assert.equal(check.status === 0 || check.status === 1, isValid, text);
  }
});
