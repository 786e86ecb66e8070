// Whole files, key by key.

import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import * as path from 'node:path';

import { Typist } from './support/typist';
import { EXAMPLES, inWorkbench } from './support/workbench';

const SOME = ['pump/mim.exp', 'pump/module.xml', 'pipework/mapping.yaml'];
const files = process.env.EXPRESS_LSP_TYPE_ALL
  ? readdirSync(EXAMPLES, { recursive: true, encoding: 'utf8' }).filter((it) => /\.(exp|xml|yaml)$/.test(it))
  : SOME.map((file) => `modules/${file}`);

const test = inWorkbench({ folder: EXAMPLES });

/** Only in YAML does it have a meaning. */
function withoutIndentation(file: string, text: string): string {
  return (path.extname(file) === '.yaml' ? text : text.replace(/^ +/gm, '')).trimEnd();
}

for (const file of files) {
  test(`${file} is saved as it was typed`, async (code) => {
    const text = code.workspace.read(file);
    await code.start(file, '');
    await new Typist(code).copy(text);
    assert.equal(withoutIndentation(file, await code.save(file)), withoutIndentation(file, text));
  });
}
