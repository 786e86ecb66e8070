import { setTimeout as pause } from 'node:timers/promises';

import type { Workbench } from './workbench';

/** A very quick typist's: 200 words a minute. */
const KEY_MS = Number(process.env.EXPRESS_LSP_KEY_MS ?? 60);
/** Before Enter, so that any list has the time to open. */
const LINE_END_MS = 300;
const INDENT = 2;

/** Presses one key at a time, and never Escape. */
export class Typist {
  constructor(
    private readonly code: Workbench,
    private readonly keyMs = KEY_MS,
  ) {}

  /** `\n` is Enter and `\t` is Tab. */
  async keys(text: string): Promise<void> {
    for (const key of text) {
      if (key === '\n' || key === '\t') await this.look();
      const press = this.code.page.keyboard.press({ '\n': 'Enter', '\t': 'Tab' }[key] ?? key);
      await Promise.all([press, pause(this.keyMs)]);
    }
  }

  /** Copies a text, and corrects the editor's indentation with Tab and Backspace. */
  async copy(text: string): Promise<void> {
    for (const line of text.trimEnd().split('\n')) {
      if (line !== '') await this.indent(line.search(/\S/));
      await this.keys(`${line.trim()}\n`);
    }
  }

  private async indent(wanted: number): Promise<void> {
    for (;;) {
      const column = await this.code.column();
      if (column === wanted) return;
      const key = column > wanted ? 'Backspace' : wanted - column < INDENT ? 'Space' : 'Tab';
      await this.code.page.keyboard.press(key);
      await pause(this.keyMs);
    }
  }

  /** People see the list before they press Enter, so wait until it has caught up. */
  private async look(): Promise<void> {
    await pause(LINE_END_MS);
    await this.code.settled();
  }
}
