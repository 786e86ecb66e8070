import assert from 'node:assert/strict';

import { inWorkbench } from './support/workbench';

const test = inWorkbench({});

test('the preview follows edits', async (code) => {
  await code.open('modules/pump/arm.exp');
  await code.command('EXPRESS: Preview Diagram');
  await code.webview.locator('svg text', { hasText: 'rated_flow' }).waitFor();
  await code.illustrate('diagram-preview');

  await code.focused('modules/pump/arm.exp');
  await code.goTo(10, 1);
  await code.page.keyboard.insertText('ENTITY Booster SUBTYPE OF (Pump); lift : hed; END_ENTITY;');
  await code.webview.locator('svg text', { hasText: 'Booster' }).waitFor();
  await code.webview.getByRole('status').filter({ hasText: '`hed` does not resolve' }).waitFor();
});

test('a click on a box goes to its declaration', async (code) => {
  await code.webview.getByRole('link').filter({ hasText: /^\s*Pump\s*$/ }).first().click();
  await code.focused('modules/pump/arm.exp');
  await code.status(/Ln 6, Col (8|12)\b/);
  await code.webview.getByRole('link').filter({ hasText: /Part_arm\.Part/ }).first().click();
  await code.focused('modules/part/arm.exp');
  await code.status(/Ln 3, Col (8|12)\b/);
});

test('the page runs no script but its own', async (code) => {
  const ran = await code.webview.locator('body').evaluate((body) => {
    const script = document.createElement('script');
    script.textContent = 'document.body.dataset.ran = "yes"';
    body.append(script);
    return body.dataset.ran;
  });
  assert.equal(ran, undefined);
});

test('a refusal leaves the diagram standing, and the level can change', async (code) => {
  await code.webview.getByLabel('Around entity').fill('Turbine');
  await code.webview.getByLabel('Around entity').press('Enter');
  await code.webview.getByRole('alert').filter({ hasText: 'Turbine' }).waitFor();
  const attribute = code.webview.locator('svg text', { hasText: 'rated_flow' });
  assert.ok(await attribute.isVisible());

  await code.webview.getByLabel('Level').selectOption('schema');
  await attribute.waitFor({ state: 'detached' });
  await code.webview.locator('svg text', { hasText: 'Part_arm' }).waitFor();
  await code.webview.getByRole('alert').waitFor({ state: 'hidden' });
});

test('the long form opens as a new document', async (code) => {
  await code.find('.monaco-editor .view-line', 'SCHEMA').click();
  await code.open('modules/valve/arm.exp');
  await code.command('EXPRESS: Show Long Form');
  await code.find('[data-uri^="untitled:"]', /SCHEMA\sValve_arm_LF.*serial_number/i).waitFor();
});
