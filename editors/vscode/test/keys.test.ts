// What single keys do, with the default settings.

import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';

import { Typist } from './support/typist';
import { EXAMPLES, inWorkbench, type Workbench } from './support/workbench';

const test = inWorkbench({ folder: EXAMPLES });

const ARM = 'modules/pump/arm.exp';
const XML = 'modules/pump/module.xml';
const YAML = 'modules/pipework/mapping.yaml';
const SCHEMA = 'SCHEMA Pump_arm;\n\n$0\n\nEND_SCHEMA;\n';
const PATH = `<module name="pump"><mapping_table><ae entity="Pump"><refpath>
$0
</refpath></ae></mapping_table></module>\n`;

/** Keys to type, or in brackets, the item to wait for. */
type Step = string | [label: string, unasked?: 'unasked'];

/** On a busy machine VS Code may drop a list, so ask for it unless its opening is the point. */
async function awaitItem(code: Workbench, label: string, unasked?: 'unasked'): Promise<void> {
  const item = code.suggestion(label);
  await (unasked ? item.waitFor() : code.pressUntil(['Control+Space'], item));
}

/** Types at `$0`, and compares what is saved there. */
async function expectTyped(
  code: Workbench,
  [file, frame]: [string, string],
  steps: Step[],
  expected: string,
): Promise<void> {
  await code.start(file, frame);
  const typist = new Typist(code, 120);
  for (const step of steps) {
    if (typeof step !== 'string') await awaitItem(code, ...step);
    else if (step === 'Control+Space') await code.page.keyboard.press(step);
    else await typist.keys(step);
  }
  const plain = (text: string): string => text.replace(/^ +| +$/gm, '');
  assert.equal(plain(await code.save(file)), plain(frame.replace('$0', expected)));
}

test('Enter in a path takes the attribute, and keeps a constraint', async (code) => {
  const steps: Step[] = ['asset_link.relati', ['relating_'], "\n {asset_link.name = 'standby'}\nx"];
  const expected = "asset_link.relating_asset {asset_link.name = 'standby'}\nx";
  await expectTyped(code, [XML, PATH], steps, expected);
});

test('a path that ends on the line of its closing tag indents nothing after it', async (code) => {
  await code.start(XML, '');
  await new Typist(code).keys('<aa>\n<refpath>pump &lt;=\nasset</refpath>\n</aa>\n<aa>');
  assert.equal(await code.save(XML), '<aa>\n  <refpath>pump &lt;=\n  asset</refpath>\n</aa>\n<aa>');
});

test('Emmet still works in other XML', async (code) => {
  for (const file of ['other/notes.xml', 'other/module.xml']) {
    code.workspace.write(file, '');
    await expectTyped(code, [file, '$0'], ['pump.big', ['pump.big'], '\n'], '<pump class="big"></pump>');
  }
});

test('an operator is written as XML needs it', async (code) => {
  await expectTyped(
    code,
    [XML, PATH],
    ['pump <', ['<='], '\n ', ['asset'], '\t\nasset =', 'Control+Space', ['=>'], '\n'],
    'pump &lt;= asset\nasset =&gt;',
  );
});

test('a YAML key is offered its values, and a list its index', async (code) => {
  await expectTyped(
    code,
    [YAML, 'ae:\n- entity: Pipe_run\n  $0\n'],
    ['aimelt:', 'Control+Space', 'asset_ro', ['asset_route'], '\n\nrefpath: asset_route.stops[', ['i'], '\n'],
    'aimelt: asset_route\nrefpath: asset_route.stops[i]',
  );
});

test('a new name, a whole keyword and a remark stay as typed', async (code) => {
  const text = `(* a pump (or two)
and its motor *)
TYPE t = SELECT
(Pump);
END_TYPE;
ENTITY Pump
; description
: STRING; (* a pump *)
END_ENTITY;
FUNCTION f : REAL;
LOCAL
x : REAL := ABS
(
1.0);
ENTITY Pump\t;`;
  await expectTyped(code, [ARM, SCHEMA], [text], text.replace('\t', ' '));
});

test('the list comes every time at a steady pace', async (code) => {
  const steps = ['a', 'b', 'c'].flatMap((name): Step[] => [`${name} : measured_char`, ['measured_', 'unasked'], '\n;\n']);
  const lines = ['a', 'b', 'c'].map((name) => `${name} : measured_characteristic;\n`);
  const frame = 'SCHEMA Pump_mim;\nUSE FROM plant_schema;\nENTITY e;\n$0\nEND_ENTITY;\nEND_SCHEMA;';
  await expectTyped(code, ['modules/pump/mim.exp', frame], steps, lines.join(''));
});

test('an import fills the clause that the template left open', async (code) => {
  await expectTyped(
    code,
    [ARM, '$0'],
    ['arm', ['arm'], '\n\t\tENTITY Pump SUBTYPE OF (Equip', ['Equipment'], '\n);'],
    'SCHEMA Pump_arm;\n\nUSE FROM Equipment_arm;\n\nENTITY Pump SUBTYPE OF (Equipment);\n\nEND_SCHEMA;',
  );
});

test('formatting a large schema keeps the cursor at its word', async (code) => {
  const entity = (_: unknown, n: number): string => `entity e${n};a${n}:real;end_entity;\n`;
  const entities = Array.from({ length: 3000 }, entity).join('');
  code.workspace.write('large.exp', '');
  await code.start('large.exp', `schema large;\n${entities}end_schema;`.replace('a1500', '$0a1500'));
  await code.page.keyboard.press('Control+Shift+I');
  await code.find('.view-line', /^\s+a1500\s:\sREAL;/).waitFor();
  await code.status(/Col 3\b/);
  await new Typist(code).keys('x');
  assert.match(await code.save('large.exp'), /^ {2}xa1500 : REAL;$/m);
});

// VS Code drops a menu that is late. How late depends on the machine, so look at the requests.
test('in a large schema, a quick fix just after typing waits behind no outline', async (code) => {
  const server = process.env.EXPRESS_LSP_SERVER ?? 'express-lsp';
  code.workspace.write('../sent', '');
  code.workspace.write('../spy', `#!/bin/sh\ntee "$(dirname "$0")/sent" | "${server}" "$@"\n`, 0o755);
  code.workspace.configure({ 'express-lsp.server.path': `${code.workspace.scratch}/spy` });
  const sent = (): string => code.workspace.read('../sent');
  await code.until(() => sent().includes('"initialized"'));

  const entities = Array.from({ length: 2000 }, (_, n) => `ENTITY e${n};\n  a : REAL;\nEND_ENTITY;\n`);
  code.workspace.write('long.exp', `SCHEMA long;\n${entities.join('')}ENTITY pump; END_ENTITY; END_SCHEMA;`);
  await code.open('long.exp');
  await code.goTo(3, 12);
  await new Typist(code).keys(' b : pmup;');
  await pause(700);
  await code.pressUntil(['Control+Period'], code.find('.action-widget', 'Change to `pump`'));

  const sinceTyping = sent().split('textDocument/didChange').at(-1) ?? '';
  const ahead = sinceTyping.slice(0, sinceTyping.search(/codeAction[^\r]*"triggerKind":1/));
  assert.equal(/documentSymbol|codeLens|foldingRange/.exec(ahead)?.[0], undefined);
});
