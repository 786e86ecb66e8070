import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { after, before, test } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';

import { type Browser, chromium, type FrameLocator, type Locator, type Page } from 'playwright-core';

import { CodeServer, onPath, type Settings } from './codeServer';

const PATIENCE_MS = Number(process.env.EXPRESS_LSP_PATIENCE_MS ?? 90_000);
const ATTEMPT_MS = 5_000;
const EDITORS = path.join(import.meta.dirname, '../../..');
export const EXAMPLES = path.join(EDITORS, '../examples/library');

type Steps = (code: Workbench) => Promise<void>;

interface Options {
  /** To copy instead of the fixture. */
  folder?: string;
  userSettings?: Settings;
  askTrust?: boolean;
  prepare?: (workspace: Workspace) => void;
}

/** A copy of the fixture. */
export class Workspace {
  readonly scratch = mkdtempSync(path.join(tmpdir(), 'express-lsp-'));
  readonly folder = path.join(this.scratch, 'library');

  constructor(original = path.join(EDITORS, 'fixture')) {
    cpSync(original, this.folder, { recursive: true });
  }

  read(file: string): string {
    return readFileSync(path.join(this.folder, file), 'utf8');
  }

  write(file: string, text: string, mode?: number): void {
    const target = path.join(this.folder, file);
    mkdirSync(path.dirname(target), { recursive: true });
    writeFileSync(target, text, { mode });
  }

  configure(settings: Settings): void {
    this.write('.vscode/settings.json', JSON.stringify(settings));
  }
}

/** Repeats an action whose effect depends on what the editor has loaded so far. */
async function eventually(attempt: () => Promise<void> | void): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      await attempt();
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(200);
    }
  }
}

/** VS Code in a browser, driven by keyboard and mouse. */
export class Workbench {
  private constructor(
    readonly page: Page,
    readonly workspace: Workspace,
    private readonly browser: Browser,
    private readonly server: CodeServer,
  ) {}

  static async start(options: Options): Promise<Workbench> {
    const { folder, userSettings = {}, askTrust = false, prepare } = options;
    const workspace = new Workspace(folder);
    prepare?.(workspace);
    const browser = await chromium.launch({ executablePath: onPath('chromium') });
    let server: CodeServer | undefined;
    try {
      server = await CodeServer.start(path.join(workspace.scratch, 'home'), userSettings, askTrust);
      const page = await browser.newPage({
        viewport: { width: 1200, height: 680 },
        permissions: ['clipboard-read', 'clipboard-write'],
      });
      page.setDefaultTimeout(PATIENCE_MS);
      await page.goto(`${server.url}?folder=${workspace.folder}`);
      await page.getByRole('treeitem', { name: 'modules' }).waitFor();
      return new Workbench(page, workspace, browser, server);
    } catch (error) {
      await Promise.all([browser.close(), server?.stop()]);
      throw error;
    }
  }

  async stop(): Promise<void> {
    await Promise.all([this.browser.close(), this.server.stop()]);
    rmSync(this.workspace.scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Runs a test's steps, and keeps a picture of the window if they fail. */
  async watch(name: string, steps: () => Promise<void>): Promise<void> {
    try {
      await steps();
    } catch (error) {
      const picture = path.join(EDITORS, '../target/editor-failures', name.replace(/\W+/g, '-'));
      await this.page.screenshot({ path: `${picture}.png` });
      throw error;
    } finally {
      await this.page.keyboard.press('Escape');
    }
  }

  /** Takes a picture for the manual, if those were asked for. */
  async illustrate(name: string): Promise<void> {
    const folder = process.env.EXPRESS_LSP_SCREENSHOTS;
    if (!folder) return;
    const picture = path.resolve(EDITORS, '..', folder, `${name}.png`);
    await this.page.screenshot({ path: picture, animations: 'disabled' });
  }

  find(selector: string, hasText?: string | RegExp): Locator {
    return this.page.locator(selector, { hasText }).filter({ visible: true }).first();
  }

  async status(text: RegExp): Promise<void> {
    await this.find('.statusbar-item', text).waitFor();
  }

  async problems(errors: number, warnings: number): Promise<void> {
    await this.find('[id="status.problems"]', new RegExp(`^\\s*${errors}\\s+${warnings}\\b`)).waitFor();
  }

  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  async open(file: string): Promise<void> {
    const { dir, base } = path.posix.parse(file);
    await this.pick(path.join(this.workspace.folder, file), base + dir);
    await this.focused(file);
  }

  async focused(file: string): Promise<void> {
    await this.find(`.monaco-editor.focused[data-uri$="/${file}"] .view-line`).waitFor();
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.status(new RegExp(`Ln ${line}, Col ${column}\\b`));
  }

  /** Opens a file, gives it a text, and puts the cursor at `$0` there. */
  async start(file: string, marked: string): Promise<void> {
    await this.open(file);
    await this.status(/EXPRESS: \d+ files/);
    const { keyboard } = this.page;
    await keyboard.press('Control+A');
    await keyboard.press('Delete');
    const [before = '', after = ''] = marked.split('$0');
    if (before + after === '') return;
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), before + after);
    await keyboard.press('Control+V');
    const lines = before.split('\n');
    await this.status(new RegExp(`Ln ${marked.split('\n').length},`));
    await this.goTo(lines.length, (lines.at(-1) ?? '').length + 1);
  }

  /** Saves the file that is being edited, and gives its text. */
  async save(file: string): Promise<string> {
    await this.page.keyboard.press('Control+S');
    await this.page.locator('.tab.active.dirty').waitFor({ state: 'detached' });
    return this.workspace.read(file);
  }

  /** Of the cursor, from 0. */
  async column(): Promise<number> {
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    const place = await this.find('[id="status.editor.selection"]').innerText();
    return Number(/Col (\d+)/.exec(place)?.[1]) - 1;
  }

  /** The selected item of the completion list, by the beginning of its label. */
  suggestion(label: string): Locator {
    return this.find(`.suggest-widget.visible .monaco-list-row.focused[aria-label^="${label}"]`);
  }

  /** Waits until the completion list, if one is open, has stopped changing. */
  async settled(): Promise<void> {
    const list = this.page.locator('.suggest-widget.visible');
    let shown = '';
    for (;;) {
      const now = (await list.allInnerTexts()).join();
      if (now === shown) return;
      shown = now;
      await pause(100);
    }
  }

  /** Presses keys until something shows. */
  async pressUntil(keys: string[], shown: Locator): Promise<void> {
    await eventually(async () => {
      if (await shown.isVisible()) return;
      for (const key of ['Escape', ...keys]) await this.page.keyboard.press(key);
      await shown.waitFor({ timeout: ATTEMPT_MS });
    });
  }

  async hover(text: string | RegExp): Promise<void> {
    await this.pressUntil(['Control+K', 'Control+I'], this.find('.monaco-hover', text));
  }

  readonly eventually = eventually;

  async closeAll(): Promise<void> {
    await this.command('File: Save All');
    await this.page.locator('.tab.dirty').first().waitFor({ state: 'detached' });
    await this.command('View: Close All Editor Groups');
    await this.page.locator('.tab').first().waitFor({ state: 'detached' });
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
  }

  async until(condition: () => boolean): Promise<void> {
    await eventually(() => {
      assert.ok(condition(), `gave up waiting for ${condition.toString()}`);
    });
  }

  /** The process ids of the language servers that this window has running. */
  serverIds(): string[] {
    const lines = execFileSync('ps', ['-eww', '-o', 'pid=,args=']).toString().split('\n');
    return lines
      .filter((line) => line.includes(this.workspace.scratch) && line.endsWith(' serve --stdio'))
      .map((line) => line.trim().replace(/ .*/, ''));
  }

  get webview(): FrameLocator {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  private async pick(typed: string, row: string): Promise<void> {
    const input = this.find('.quick-input-box input');
    const choice = this.find('.quick-input-list .monaco-list-row', row);
    await eventually(async () => {
      await this.page.keyboard.press('F1');
      await input.fill(typed, { timeout: ATTEMPT_MS });
      await choice.waitFor({ timeout: ATTEMPT_MS });
    });
    await choice.click();
  }
}

/** Starts a workbench for one file of tests, and gives the function that declares them. */
export function inWorkbench(options: Options): (name: string, steps: Steps) => void {
  let workbench: Workbench | undefined;
  before(async () => {
    workbench = await Workbench.start(options);
  });
  after(() => workbench?.stop());
  return (name, steps) => {
    test(name, async () => {
      const code = workbench;
      if (!code) throw new Error('the editor did not start');
      await code.watch(name, () => steps(code));
    });
  };
}
