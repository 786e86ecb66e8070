import assert from 'node:assert/strict';

import type { Locator } from 'playwright-core';

import { inWorkbench, type Workbench } from './support/workbench';

const test = inWorkbench({});

function clause(code: Workbench, id: string): Locator {
  return code.webview.locator(`[id="${id}"]`);
}

async function comesIntoView(code: Workbench, id: string): Promise<void> {
  await code.eventually(async () => {
    const top = await clause(code, id).evaluate((it) => it.getBoundingClientRect().top / innerHeight);
    assert.ok(top > -0.01 && top < 0.5, `${id} is at ${top}`);
  });
}

test('the document opens at the cursor and follows typing', async (code) => {
  await code.open('modules/pump/arm.exp');
  await code.goTo(8, 21);
  await code.command('EXPRESS: Preview Module Document');
  await comesIntoView(code, 'pump_arm.pump');
  await clause(code, 'pump_arm.pump').getByText('Inherited attributes').click();

  await code.find('.view-line', 'rated_flow').click();
  await code.page.keyboard.press('End');
  await code.page.keyboard.insertText(' --"rated_flow" the _подача_ <b>.');
  await clause(code, 'pump_arm.pump').locator('dd em', { hasText: 'подача' }).waitFor();
  await clause(code, 'pump_arm.pump').getByText('<b>.').waitFor();
  assert.equal(await clause(code, 'pump_arm.pump').locator('details[open]').count(), 1);
});

test('a link leads to another module, and a double click to its source', async (code) => {
  await clause(code, 'pump_arm.pump').locator('pre').getByRole('link', { name: 'Part' }).click();
  await code.find('.tab', 'Document: Part').waitFor();
  await comesIntoView(code, 'part_arm.part');
  await clause(code, 'part_arm.part').getByText('EXPRESS specification').dblclick();
  await code.focused('modules/part/arm.exp');
  await code.status(/Ln 3, Col 1\b/);
});

test('the document follows the cursor into a mapping, and marks its fault', async (code) => {
  await code.open('modules/pump/module.xml');
  await code.goTo(10, 9);
  await comesIntoView(code, 'clause-5.1.1.1');
  await clause(code, 'clause-5.1.1.1').locator('.fault', { hasText: 'subjekt' }).waitFor();
});

test('a description file shows as it is typed, in the document and in a hover', async (code) => {
  const empty = '<d><ext_description linkend="Pump_arm.Pump">\n\n</ext_description></d>';
  code.workspace.write('modules/pump/arm_descriptions.xml', empty);
  await code.open('modules/pump/arm_descriptions.xml');
  await code.goTo(2, 1);
  await code.page.keyboard.insertText('It lifts water.');
  await clause(code, 'pump_arm.pump').getByText('It lifts water.').waitFor();
  await code.open('modules/pump/arm.exp');
  await code.goTo(6, 9);
  await code.hover('It lifts water.');
});

test('the document comes back with the window', async (code) => {
  await code.command('File: Save All');
  await code.page.locator('.tab.dirty').first().waitFor({ state: 'detached' });
  await code.reload();
  await clause(code, 'pump_arm.pump').getByText('It lifts water.').waitFor();
  await comesIntoView(code, 'pump_arm.pump');
});
