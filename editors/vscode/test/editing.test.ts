import assert from 'node:assert/strict';

import { inWorkbench } from './support/workbench';

const test = inWorkbench({});

test('opening the folder starts the packaged server and checks every file', async (code) => {
  await code.status(/EXPRESS: \d+ files/);
  // The warning is for the Expect script.
  await code.problems(3, 1);
  await code.command('EXPRESS: Show Log');
  await code.find('.output-view', /extensions\/express-lsp.*\/server\/express-lsp/).waitFor();
  await code.command('View: Toggle Panel Visibility');
});

test('an error in a schema shows', async (code) => {
  await code.open('modules/valve/mim.exp');
  await code.find('.squiggly-error').waitFor();
  await code.goTo(7, 16);
  await code.hover(/acuator_kind.*unresolved-name/);
});

test('an error in a mapping shows', async (code) => {
  await code.open('modules/valve/mapping.yaml');
  await code.goTo(6, 17);
  await code.hover(/aset.*express-lsp/);
  await code.open('modules/pump/module.xml');
  await code.goTo(13, 39);
  await code.hover(/subjekt.*express-lsp/);
  await code.find('.monaco-hover', 'Quick Fix').waitFor();
  await code.illustrate('mapping-error');
});

test('other XML and YAML is left alone', async (code) => {
  for (const file of ['notes.xml', 'notes.yaml', 'module.xml']) await code.open(`other/${file}`);
  // A fourth error marks the point by which the server has heard of all three.
  await code.open('modules/part/mim.exp');
  await code.goTo(4, 1);
  await code.page.keyboard.insertText('USE FROM nowhere;');
  await code.find('.squiggly-error').waitFor();
  await code.command('File: Revert File');
  await code.problems(3, 1);
});

test('hover and a jump cross modules', async (code) => {
  await code.open('modules/pump/arm.exp');
  await code.goTo(7, 16);
  await code.hover('installed in a plant');
  await code.page.keyboard.press('F12');
  await code.focused('modules/part/arm.exp');
  await code.status(/Ln 3, Col 8\b/);
});

test('a click on a code lens lists its places', async (code) => {
  await code.open('modules/part/arm.exp');
  await code.find('.codelens-decoration a', '2 subtypes').click();
  await code.find('.peekview-widget .ref-tree', /pump.*valve/).waitFor();
});

test('completion in a reference path mends the error', async (code) => {
  await code.open('modules/pump/module.xml');
  await code.goTo(13, 44);
  await code.page.keyboard.press('Control+Backspace');
  const subject = code.find('.suggest-widget .monaco-list-row', 'subject');
  await code.pressUntil(['Control+Space'], subject);
  await subject.click();
  await code.find('.view-line', /asset_property\.subject$/).waitFor();
  await code.problems(2, 1);
  await code.command('File: Revert File');
  await code.problems(3, 1);
});

test('the switch goes round the module', async (code) => {
  await code.open('modules/pump/arm.exp');
  for (const name of ['mim.exp', 'module.xml', 'arm.exp']) {
    await code.page.keyboard.press('Alt+O');
    await code.focused(`modules/pump/${name}`);
  }
});

test('settings reach the server, before and after a restart', async (code) => {
  code.workspace.write('../shelf/gear.exp', 'SCHEMA gear; ENTITY cog; END_ENTITY; END_SCHEMA;');
  code.workspace.write('uses_gear.exp', 'SCHEMA uses_gear; USE FROM gear; END_SCHEMA;');
  await code.problems(4, 1);
  code.workspace.configure({ 'express-lsp.libraries': ['../shelf'] });
  await code.problems(3, 1);

  const before = code.serverIds();
  assert.equal(before.length, 1);
  await code.command('EXPRESS: Restart Server');
  await code.until(() => code.serverIds().length === 1 && code.serverIds()[0] !== before[0]);
  await code.status(/EXPRESS: \d+ files/);
  await code.problems(3, 1);

  code.workspace.configure({
    'express-lsp.libraries': ['../shelf'],
    'express-lsp.severity': { 'unresolved-name': 'warning' },
  });
  await code.open('modules/valve/mim.exp');
  await code.find('.squiggly-warning').waitFor();
});

test('a setting of the wrong type is explained, and the server goes on', async (code) => {
  code.workspace.configure({ 'express-lsp.libraries': '../shelf' });
  await code.find('.notification-toast', 'express-lsp.libraries: expected a list').waitFor();
  await code.command('EXPRESS: Restart Server');
  await code.problems(4, 1);
  code.workspace.configure({ 'express-lsp.libraries': ['../shelf'] });
  await code.problems(3, 1);
});

test('a missing server is explained, and clearing the setting mends it', async (code) => {
  code.workspace.configure({ 'express-lsp.server.path': 'tools/absent' });
  await code.find('.notification-toast', /no executable at .*tools\/absent\. Correct/).waitFor();
  await code.problems(0, 0);
  code.workspace.configure({});
  await code.status(/EXPRESS: \d+ files/);
});

test('saving can apply the safe fixes, and no guess', async (code) => {
  code.workspace.configure({ 'editor.codeActionsOnSave': { 'source.fixAll': 'explicit' } });
  const file = 'modules/valve/mim.exp';
  const text = code.workspace.read(file);
  await code.start(file, `-- express-lsp: ignore unused-variable\n$0${text}`);
  await code.eventually(async () => {
    assert.equal(await code.save(file), text);
  });
});

test('a template names the schema after its module', async (code) => {
  code.workspace.write('modules/heat_exchanger/arm.exp', '');
  await code.open('modules/heat_exchanger/arm.exp');
  await code.command('Snippets: Fill File with Snippet');
  await code.find('.quick-input-list .monaco-list-row', 'The ARM of the module').click();
  await code.find('.view-line', /^SCHEMA\sHeat_exchanger_arm;$/).waitFor();
});
