import assert from 'node:assert/strict';

import { Typist } from './support/typist';
import { inWorkbench } from './support/workbench';

const test = inWorkbench({});

const SAMPLE = 'samples/motors.stp';
const SCHEMA = 'samples/works.exp';

test('a .stp file is an exchange file only if it says so', async (code) => {
  await code.open(SAMPLE);
  await code.status(/STEP Exchange File/);
  await code.open('other/probe.stp');
  await code.status(/Plain Text/);
});

test('values are named, and a broken rule says why', async (code) => {
  await code.open(SAMPLE);
  await code.find('.view-line', /#1=MOTOR\(power:\s*7\.5\)/).waitFor();
  await code.find('.squiggly-error').waitFor();
  await code.goTo(10, 2);
  await code.hover(/motor\.wr1.*`power` is -1\.0/is);
});

test('a jump goes to an instance, and on to its entity', async (code) => {
  await code.goTo(11, 11);
  await code.page.keyboard.press('F12');
  await code.status(/Ln 9, Col 1\b/);
  await code.goTo(9, 6);
  await code.page.keyboard.press('F12');
  await code.focused(SCHEMA);
  await code.status(/Ln 3, Col 8\b/);
});

test("a rule's lens leads to the record that breaks it", async (code) => {
  await code.open(SCHEMA);
  await code.find('.codelens-decoration a', /1\smet,\s1\sbroken/).click();
  await code.focused(SAMPLE);
  await code.status(/Ln 10,/);
});

test('findings follow edits to the schema and to the file', async (code) => {
  await code.open(SCHEMA);
  await code.goTo(6, 19);
  await new Typist(code).keys(' - 2.0');
  await code.find('.codelens-decoration a', /^2\smet\sin/).waitFor();
  await code.open(SAMPLE);
  await code.page.locator('.squiggly-error').waitFor({ state: 'detached' });

  await code.goTo(11, 14);
  await new Typist(code).keys("\n#4=DRIVE(#9); /* it's (not) there */");
  await code.find('.squiggly-error').waitFor();
  assert.match(await code.save(SAMPLE), /^#4=DRIVE\(#9\); \/\* it's \(not\) there \*\/$/m);
});
