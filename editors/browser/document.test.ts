// The pages of `express-lsp doc`, opened from disk in Chromium.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import * as path from 'node:path';
import { after, afterEach, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';

import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';

import { onPath } from '../vscode/test/support/codeServer';
import { EXAMPLES, Workspace } from '../vscode/test/support/workbench';

const LONG_NAME = `${'a_long_name_'.repeat(14)}ends_here`;
const UNUSUAL_SCHEMA = `SCHEMA unusual;
ENTITY ${LONG_NAME}; END_ENTITY;
${Array.from({ length: 150 }, (_, n) => `ENTITY kind_${n} SUBTYPE OF (valve_${n % 2}); END_ENTITY;`).join('\n')}
ENTITY valve_0; END_ENTITY;
ENTITY valve_1; END_ENTITY;
END_SCHEMA;
(*"unusual.valve_0" Задвижка <img src=x onerror="document.title='ran'"></script> *)`;

const workspace = new Workspace(EXAMPLES);
const complaints: string[] = [];
let browser: Browser;

before(async () => {
  workspace.write('unusual.exp', UNUSUAL_SCHEMA);
  const server = process.env.EXPRESS_LSP_SERVER ?? 'express-lsp';
  execFileSync(server, ['doc', '-o', '../site'], { cwd: workspace.folder, stdio: 'pipe' });
  browser = await chromium.launch({ executablePath: onPath('chromium') });
});

afterEach(() => {
  assert.deepEqual(complaints.splice(0), []);
});

after(async () => {
  await browser.close();
  rmSync(workspace.scratch, { recursive: true, force: true });
});

async function open(address: string, options: BrowserContextOptions = {}): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, offline: true, ...options });
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('requestfailed', (request) => complaints.push(`cannot load ${request.url()}`));
  await page.goto(`${pathToFileURL(workspace.scratch).href}/site/${address}`);
  return page;
}

/** Waits for the page, and sees that the target is in sight below the bar. */
async function arrives(page: Page, address: string): Promise<void> {
  await page.waitForURL((url) => url.href.endsWith(address));
  await page.waitForFunction(() => {
    const top = document.querySelector(':target')?.getBoundingClientRect().top ?? -1;
    return top >= (document.querySelector('.bar')?.clientHeight ?? 0) && top < innerHeight;
  });
}

test('links lead from the front page through listings, paths, prose and diagrams', async () => {
  const page = await open('index.html');
  await page.getByRole('link', { name: 'Pump', exact: true }).click();
  const pump = '[id="pump_arm.pump"]';
  const steps: [within: string, name: string, address: string][] = [
    [`${pump} pre`, 'Equipment', 'modules/equipment.html#equipment_arm.equipment'],
    [`${pump} > p`, 'equipment', 'modules/equipment.html#equipment_arm.equipment'],
    ['[id="clause-5.1.1.2"] pre', 'relating_asset', 'plant_schema.html#plant_schema.asset_link.relating_asset'],
    ['#annex-c', 'standby', 'modules/pump.html#pump_arm.pump.standby'],
  ];
  for (const [within, name, address] of steps) {
    await page.locator(`${within} a`, { hasText: new RegExp(`^\\s*${name}\\s*$`) }).first().click();
    await arrives(page, address);
    await page.goBack();
  }
  await page.locator(pump).getByText('Mapping').click();
  await page.locator(pump).getByRole('link', { name: '5.1.1 Pump' }).click();
  await arrives(page, 'modules/pump.html#clause-5.1.1');

  const pictures = process.env.EXPRESS_LSP_SCREENSHOTS;
  if (pictures) {
    const shown = await open('modules/pump.html', { viewport: { width: 1200, height: 760 } });
    await shown.locator(pump).evaluate((it) => {
      it.scrollIntoView();
    });
    await shown.screenshot({ path: path.resolve(EXAMPLES, '../..', pictures, 'document.png') });
  }
});

test('the search works by keyboard, in any script, and shows text as text', async () => {
  const page = await open('modules/pump.html');
  const options = page.getByRole('option');
  await page.keyboard.type('/asset link');
  await options.first().filter({ hasText: /^asset_linkentity/ }).waitFor();
  await page.keyboard.press('ArrowDown');
  const second = await options.nth(1).locator('a').getAttribute('href');
  await page.keyboard.press('Enter');
  await arrives(page, second?.slice('..'.length) ?? 'a second result');

  await page.keyboard.type('/задвиж');
  await options.filter({ hasText: '<img src=x' }).waitFor();
  await page.keyboard.press('Enter');
  await arrives(page, 'schemas/unusual.html#unusual.valve_0');
  assert.equal(await page.locator('img').count(), 0);
  assert.equal(await page.title(), 'unusual');

  await page.keyboard.type('/no such thing');
  await page.getByText('Nothing found').waitFor();
  await page.keyboard.press('Escape');
  await page.getByText('Nothing found').waitFor({ state: 'hidden' });
});

test('the first key skips to the text, whose folds open by keyboard', async () => {
  const page = await open('modules/pump.html');
  for (const key of ['Tab', 'Enter', 'Tab']) await page.keyboard.press(key);
  assert.equal(await page.locator('main :focus').count(), 1);
  await page.getByText('Inherited attributes').first().press('Enter');
  await page.locator('details[open]').getByRole('link', { name: 'Equipment' }).first().waitFor();
});

test('a narrow screen needs no sideways scrolling, and a dark one has light diagrams', async () => {
  for (const address of ['index.html', 'modules/pump.html', 'schemas/unusual.html']) {
    const page = await open(address, { viewport: { width: 360, height: 640 }, colorScheme: 'dark' });
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), address);
    assert.equal(await page.locator('.contents details[open]').count(), 0);
    const inks = await page
      .locator('svg polyline, svg text')
      .evaluateAll((all) => all.map((it) => getComputedStyle(it)[it.tagName === 'text' ? 'fill' : 'stroke']));
    const fonts = await page
      .locator('svg text')
      .evaluateAll((all) => all.map((it) => getComputedStyle(it).fontSize + getComputedStyle(it).fontWeight));
    assert.deepEqual(fonts.filter((font) => font !== '12px400'), [], 'boxes are sized for this font');
    assert.ok(inks.every((ink) => /^rgb\(2\d\d, 2\d\d, 2\d\d\)$/.test(ink)), inks[0]);
  }
});

/** The text of the page in print. Every word must be within the margins of A4. */
async function printed(address: string): Promise<string> {
  const page = await open(address, { colorScheme: 'dark' });
  const file = path.join(workspace.scratch, 'printed.pdf');
  await page.pdf({ path: file, preferCSSPageSize: true });
  const boxes = execFileSync('pdftotext', ['-bbox', file, '-'], { encoding: 'utf8' });
  assert.match(boxes, /<page width="59[45]\.\d+" height="84[12]\.\d+">/);
  const words = [...boxes.matchAll(/xMin="(.+?)".+?xMax="(.+?)".+?>(.*?)</g)];
  const outside = words.filter(([, left, right]) => Number(left) < 44 || Number(right) > 552);
  assert.deepEqual(outside.map(([word]) => word), []);
  return words.map(([, , , word]) => word).join(' ');
}

test('print has the clauses and the whole of each listing and diagram, and no folds', async () => {
  const pump = await printed('modules/pump.html');
  for (const text of ['5.1.1.2 Pump to Pump (as standby)', 'Annex E', 'entity level diagram 1 of 1']) {
    assert.ok(pump.includes(text), text);
  }
  assert.doesNotMatch(pump, /Inherited attributes|Used by|Search|Skip to/);

  const unusual = await printed('schemas/unusual.html');
  assert.ok(unusual.replaceAll(' ', '').includes(`ENTITY${LONG_NAME};END_ENTITY;`));
  const diagrams = unusual.slice(unusual.indexOf('schema level diagram'), unusual.lastIndexOf('Index'));
  assert.equal(new Set(diagrams.match(/kind_\d+/g)).size, 150);
});
