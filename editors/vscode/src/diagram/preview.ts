import * as vscode from 'vscode';

import { toRange } from '../locations';
import type { Diagram } from '../protocol';
import { messageOf, type Server } from '../server';
import type { FromPage, ToPage, View } from './messages';
import { pageHtml } from './page';

const TYPING_PAUSE_MS = 300;

/** The EXPRESS-G diagram of one schema, beside its source and in step with it. */
export class Preview {
  private readonly panel: vscode.WebviewPanel;
  private readonly uri: vscode.Uri;
  private sourceColumn: vscode.ViewColumn | undefined;
  /** A place in the schema, since a file may hold several. */
  private position = { line: 0, character: 0 };
  private view: View = { level: 'entity', around: '' };
  private diagram: Diagram | undefined;
  private timer: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;

  constructor(
    extension: vscode.Uri,
    private readonly server: Server,
    editor: vscode.TextEditor,
    onClose: () => void,
  ) {
    this.uri = editor.document.uri;
    this.panel = vscode.window.createWebviewPanel(
      'express-lsp.diagram',
      'EXPRESS-G',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      {
        enableScripts: true,
        enableForms: false,
        enableFindWidget: true,
        localResourceRoots: [vscode.Uri.joinPath(extension, 'dist')],
      },
    );
    const watcher = vscode.workspace.createFileSystemWatcher('**/*.{exp,express}');
    const redraw = (): void => {
      this.redrawSoon();
    };
    const subscriptions = vscode.Disposable.from(
      watcher,
      watcher.onDidChange(redraw),
      watcher.onDidCreate(redraw),
      watcher.onDidDelete(redraw),
      server.onStatus(redraw),
      vscode.workspace.onDidChangeTextDocument((edit) => {
        this.follow(edit);
      }),
      this.panel.webview.onDidReceiveMessage((message: FromPage) =>
        this.receive(message).catch((error: unknown) => {
          void vscode.window.showErrorMessage(messageOf(error));
        }),
      ),
    );
    this.panel.onDidDispose(() => {
      clearTimeout(this.timer);
      this.request?.cancel();
      subscriptions.dispose();
      onClose();
    });
    this.panel.webview.html = pageHtml(this.panel.webview, extension);
  }

  show(editor: vscode.TextEditor, around: string): void {
    const { line, character } = editor.selection.active;
    this.position = { line, character };
    this.sourceColumn = editor.viewColumn;
    this.view = { level: around === '' ? this.view.level : 'entity', around };
    this.panel.reveal(undefined, true);
    this.post({ kind: 'view', view: this.view });
    this.redrawSoon();
  }

  close(): void {
    this.panel.dispose();
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    // Any schema may be one that this diagram refers to.
    if (document.languageId !== 'express' || contentChanges.length === 0) return;
    if (document.uri.toString() === this.uri.toString()) {
      for (const { range, text } of contentChanges) {
        if (range.end.line >= this.position.line) continue;
        this.position.line += text.split('\n').length - 1 - (range.end.line - range.start.line);
      }
    }
    this.redrawSoon();
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.kind) {
      case 'loaded':
        this.post({ kind: 'view', view: this.view });
        return this.redraw();
      case 'view':
        this.view = message.view;
        return this.redraw();
      case 'reveal':
        return this.reveal(message.id);
      case 'save':
        return this.save();
    }
  }

  private redrawSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.redraw(), TYPING_PAUSE_MS);
  }

  private async redraw(): Promise<void> {
    clearTimeout(this.timer);
    this.request?.cancel();
    // A hidden page is thrown away, and asks for a diagram when it loads again.
    if (!this.panel.visible) return;
    this.request = new vscode.CancellationTokenSource();
    const { token } = this.request;
    const { level, around } = this.view;
    const argument = {
      uri: this.uri.toString(),
      position: this.position,
      level,
      around: level === 'entity' && around !== '' ? around : undefined,
    };
    try {
      const diagram = await this.server.execute('express-lsp.diagram', argument, token);
      if (token.isCancellationRequested) return;
      this.diagram = diagram;
      this.panel.title = `EXPRESS-G: ${diagram.schema}`;
      const { svg, links, warnings } = diagram;
      this.post({ kind: 'diagram', svg, linked: links.map(({ id }) => id), warnings });
    } catch (error) {
      if (!token.isCancellationRequested) this.post({ kind: 'failure', message: messageOf(error) });
    }
  }

  private async reveal(id: string): Promise<void> {
    const link = this.diagram?.links.find((candidate) => candidate.id === id);
    if (!link) return;
    await vscode.window.showTextDocument(vscode.Uri.parse(link.uri), {
      viewColumn: this.sourceColumn,
      selection: toRange(link.range),
    });
  }

  private async save(): Promise<void> {
    if (!this.diagram) return;
    const { schema, svg } = this.diagram;
    const file = await vscode.window.showSaveDialog({
      defaultUri: vscode.Uri.joinPath(this.uri, '..', `${schema}.svg`),
      filters: { SVG: ['svg'] },
    });
    if (file) await vscode.workspace.fs.writeFile(file, Buffer.from(svg));
  }

  private post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }
}
