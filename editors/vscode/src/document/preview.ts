import * as vscode from 'vscode';

import { Bookmark } from '../diagram/bookmark';
import { isServed } from '../languages';
import { toRange } from '../locations';
import type { Link, ModuleDocument } from '../protocol';
import { messageOf, type Server } from '../server';
import type { FromPage, Subject, ToPage } from './messages';
import { pageHtml } from './page';

const TYPING_PAUSE_MS = 300;

/** The document of the module that is being edited, at the clause of the cursor. */
export class DocumentPreview {
  private source: Bookmark;
  private sourceColumn: vscode.ViewColumn | undefined = vscode.ViewColumn.One;
  private document: ModuleDocument | undefined;
  /** Where to scroll when the next document has come: to an id, or to an editor's cursor. */
  private destination: string | vscode.TextEditor | undefined;
  private isPageLoaded = false;
  private timer: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    extension: vscode.Uri,
    private readonly server: Server,
    { uri, position }: Subject,
  ) {
    this.source = new Bookmark(vscode.Uri.parse(uri), position);
    const watcher = vscode.workspace.createFileSystemWatcher('**/*.{exp,express,EXP,xml,yaml,yml}');
    const update = (): void => {
      this.updateSoon();
    };
    const subscriptions = vscode.Disposable.from(
      watcher,
      watcher.onDidChange(update),
      watcher.onDidCreate(update),
      watcher.onDidDelete(update),
      server.onStatus(update),
      vscode.workspace.onDidChangeTextDocument((edit) => {
        if (!isServed(edit.document) || edit.contentChanges.length === 0) return;
        this.source.follow(edit);
        update();
      }),
      vscode.workspace.onDidRenameFiles(({ files }) => {
        for (const { oldUri, newUri } of files) this.source.move(oldUri, newUri);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === vscode.window.activeTextEditor) this.follow(textEditor);
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor) this.follow(editor);
      }),
      // A hidden page is thrown away, and asks for its document when it loads again.
      panel.onDidChangeViewState(() => (this.isPageLoaded &&= panel.visible)),
      panel.webview.onDidReceiveMessage((message: FromPage) =>
        this.receive(message).catch((error: unknown) => {
          void vscode.window.showErrorMessage(messageOf(error));
        }),
      ),
    );
    panel.onDidDispose(() => {
      clearTimeout(this.timer);
      this.request?.cancel();
      subscriptions.dispose();
    });
    panel.webview.options = {
      enableScripts: true,
      enableForms: false,
      localResourceRoots: [vscode.Uri.joinPath(extension, 'dist')],
    };
    panel.webview.html = pageHtml(panel.webview, extension);
  }

  show(editor: vscode.TextEditor): void {
    this.panel.reveal(undefined, true);
    this.turnTo(editor);
    void this.update();
  }

  private turnTo(editor: vscode.TextEditor): void {
    this.source = new Bookmark(editor.document.uri, editor.selection.active);
    this.sourceColumn = editor.viewColumn;
    this.destination = editor;
  }

  private follow(editor: vscode.TextEditor): void {
    if (!isServed(editor.document)) return;
    // While an update is due, the clauses are not where the document has them.
    const clause = this.timer ? undefined : this.clauseAt(editor);
    this.turnTo(editor);
    if (clause) this.scroll();
    else this.updateSoon();
  }

  /** The innermost one around the cursor. */
  private clauseAt({ document, selection }: vscode.TextEditor): string | undefined {
    const uri = document.uri.toString();
    const isAround = (link: Link): boolean =>
      toRange(link.range).contains(selection.active) &&
      !toRange(link.range).isEmpty &&
      vscode.Uri.parse(link.uri).toString() === uri;
    const around = this.document?.sources.filter(isAround) ?? [];
    around.sort((a, b) => toRange(b.range).start.compareTo(toRange(a.range).start));
    return around[0]?.id;
  }

  private scroll(): void {
    const { destination } = this;
    this.destination = undefined;
    const id = typeof destination === 'object' ? this.clauseAt(destination) : destination;
    if (id) this.post({ kind: 'scroll', id });
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.kind) {
      case 'loaded':
        this.isPageLoaded = true;
        return this.update();
      case 'reveal':
        return this.reveal(message.ids);
      case 'follow': {
        const [address, id = 'document-top'] = message.address.split('#');
        const other = this.document?.others.find((it) => it.address === address);
        if (!other) return this.reveal([message.address]);
        this.source = new Bookmark(vscode.Uri.parse(other.uri), other.position);
        this.destination = id;
        return this.update();
      }
    }
  }

  private async reveal(ids: string[]): Promise<void> {
    const sources = this.document?.sources ?? [];
    const [link] = ids.flatMap((id) => sources.filter((it) => it.id === id));
    if (!link) return;
    const { start } = toRange(link.range);
    await vscode.window.showTextDocument(vscode.Uri.parse(link.uri), {
      viewColumn: this.sourceColumn,
      selection: new vscode.Range(start, start),
    });
  }

  private updateSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.update(), TYPING_PAUSE_MS);
  }

  private async update(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.request?.cancel();
    if (!this.isPageLoaded) return;
    this.request = new vscode.CancellationTokenSource();
    const { token } = this.request;
    const subject = { uri: this.source.uri.toString(), position: this.source.position };
    try {
      const document = await this.server.execute('express-lsp.document', subject, token);
      if (token.isCancellationRequested) return;
      this.document = document;
      this.panel.title = `Document: ${document.title}`;
      const { title, html, style } = document;
      this.post({ kind: 'document', subject, title, html, style });
      this.scroll();
    } catch (error) {
      if (!token.isCancellationRequested) this.post({ kind: 'failure', message: messageOf(error) });
    }
  }

  private post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }
}
