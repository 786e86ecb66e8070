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

test('a large diagram opens readable at the cursor, and stays as it was left', async (code) => {
  const entity = (_: unknown, n: number): string => `ENTITY e${n}; first${n}, last${n} : REAL; END_ENTITY;\n`;
  const entities = Array.from({ length: 120 }, entity).join('');
  code.workspace.write('large.exp', `SCHEMA large;\n${entities}END_SCHEMA;\n`);
  await code.closeAll();
  await code.open('large.exp');
  await code.goTo(92, 16);
  await code.command('EXPRESS: Preview Diagram');
  const box = code.webview.locator('.box.entity', { hasText: /^\s*e90\s*$/ });
  const place = (): Promise<number[]> =>
    box.evaluate((node) => {
      const { x, y, height } = node.getBoundingClientRect();
      return [x / innerWidth, y / innerHeight, height].map((it) => Math.round(it * 50) / 50);
    });
  const [x = 0, y = 0, height = 0] = await place();
  assert.ok(x > 0 && x < 1 && y > 0 && y < 1 && height >= 20, `at ${x}, ${y} with ${height}`);

  await code.webview.getByLabel('Zoom in').click();
  const zoomed = await place();
  assert.ok((zoomed[2] ?? 0) > height);
  await code.open('modules/part/mim.exp');
  await code.find('.tab', 'EXPRESS-G').click();
  await code.eventually(async () => {
    assert.deepEqual(await place(), zoomed);
  });

  await code.reload();
  await code.eventually(async () => {
    assert.deepEqual(await place(), zoomed);
  });
});

test('the preview follows a rename of its entity', async (code) => {
  await code.closeAll();
  await code.open('modules/valve/arm.exp');
  await code.goTo(6, 5);
  await code.command('EXPRESS: Preview Diagram Around This Entity');
  await code.webview.locator('svg .box', { hasText: 'Valve' }).waitFor();
  await code.goTo(5, 10);
  await code.pressUntil(['F2'], code.find('.rename-box input:focus'));
  await code.page.keyboard.type('Tap\n');
  await code.webview.locator('svg .box', { hasText: 'Tap' }).waitFor();
  assert.equal(await code.webview.getByLabel('Around entity').inputValue(), 'Tap');
});

test('the long form opens under its name, says what is wrong with it, and can be saved', async (code) => {
  const faulty = 'ENTITY e SUBTYPE OF (Part); WHERE WR1: serial_number > 1; END_ENTITY;';
  const broken = 'RULE r FOR (e); WHERE WR1: 1 +; END_RULE;';
  code.workspace.write('top.exp', `SCHEMA top;\nUSE FROM Part_arm;\n${faulty}\n${broken}\nEND_SCHEMA;`);
  await code.closeAll();
  await code.open('top.exp');
  await code.command('EXPRESS: Show Long Form');
  await code.focused('top_LF.exp');
  await code.find('.notification-toast', 'top_LF has 1 error and 1 warning.').waitFor();
  await code.find('.notification-toast .monaco-button', 'Show').click();
  await code.find('.marker-widget').waitFor();
  // Which of the two shows first depends on how soon the server has checked the long form.
  for (const problem of ['cannot compare', 'rule `r` is left out']) {
    await code.eventually(async () => {
      await code.page.keyboard.press('Alt+F8');
      await code.find('.marker-widget', problem).waitFor({ timeout: 1000 });
    });
  }

  await code.find('[data-uri$="top_LF.exp"] .view-line', 'SCHEMA').click();
  await code.page.keyboard.press('Control+S');
  await code.find('.quick-input-widget .monaco-button', 'OK').click();
  await code.until(() => code.workspace.read('top_LF.exp').includes('serial_number : STRING'));
});

test('the faults that prevent a long form are counted', async (code) => {
  code.workspace.write('cut.exp', 'SCHEMA cut; ENTITY e; a : ; END_ENTITY; END_SCHEMA;');
  await code.open('cut.exp');
  await code.command('EXPRESS: Show Long Form');
  await code.find('.notification-toast', 'no long form, because of 1 error.').waitFor();
});
