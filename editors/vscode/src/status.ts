import * as vscode from 'vscode';

import type { Status } from './protocol';

const ICONS = { loading: '$(loading~spin)', ready: '$(check)', error: '$(error)' };

export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Left);

  constructor() {
    this.item.name = 'EXPRESS server';
    this.item.command = 'express-lsp.showLog';
  }

  show({ state, files, message }: Status): void {
    const count = state === 'ready' ? `: ${files} ${files === 1 ? 'file' : 'files'}` : '';
    this.item.text = `${ICONS[state]} EXPRESS${count}`;
    this.item.backgroundColor =
      state === 'error' ? new vscode.ThemeColor('statusBarItem.errorBackground') : undefined;

    const tooltip = new vscode.MarkdownString()
      .appendText(message ?? (state === 'loading' ? 'Reading the workspace.' : 'The server is ready.'))
      .appendMarkdown(
        '\n\n[Show log](command:express-lsp.showLog) · [Restart](command:express-lsp.restart)',
      );
    tooltip.isTrusted = { enabledCommands: ['express-lsp.showLog', 'express-lsp.restart'] };
    this.item.tooltip = tooltip;
    this.item.show();
  }

  dispose(): void {
    this.item.dispose();
  }
}
