import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';

const MANY_LINES = 5000;
const PAUSE_MS = 2000;

/**
 * Holds back the requests about a whole large file until typing has paused. The outline of a long
 * form has megabytes, and a list or a menu that waits behind it is dropped by VS Code.
 */
export class Pauses implements vscode.Disposable {
  private readonly edited = new WeakMap<vscode.TextDocument, number>();
  private readonly subscription = vscode.workspace.onDidChangeTextDocument(({ document }) => {
    if (document.lineCount >= MANY_LINES) this.edited.set(document, performance.now());
  });

  async after<Result>(
    document: vscode.TextDocument,
    token: vscode.CancellationToken,
    ask: () => vscode.ProviderResult<Result>,
  ): Promise<Result | null | undefined> {
    for (;;) {
      if (token.isCancellationRequested) throw new vscode.CancellationError();
      const left = (this.edited.get(document) ?? -Infinity) + PAUSE_MS - performance.now();
      if (left <= 0) return ask();
      await sleep(left);
    }
  }

  dispose(): void {
    this.subscription.dispose();
  }
}
