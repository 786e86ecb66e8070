import * as vscode from 'vscode';

import { toRange } from '../locations';
import type { Diagram } from '../protocol';
import { messageOf, type Server } from '../server';
import { Bookmark } from './bookmark';
import type { FromPage, Subject, ToPage, View } from './messages';
import { pageHtml } from './page';

const TYPING_PAUSE_MS = 300;

/** The whole schema at the cursor, or the surroundings of the entity there. */
export type Extent = 'schema' | 'surroundings';

/** The EXPRESS-G diagram of one schema, beside its source and in step with it. */
export class Preview {
  private source: Bookmark;
  private sourceColumn: vscode.ViewColumn | undefined = vscode.ViewColumn.One;
  private view: View;
  /** Where the entity of `view.around` is declared. */
  private centre: Bookmark | undefined;
  /** Set until the first diagram of a new subject has been shown. */
  private opening: Extent | undefined;
  private isPageLoaded = false;
  private diagram: Diagram | undefined;
  private timer: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    extension: vscode.Uri,
    private readonly server: Server,
    { uri, position, view }: Subject,
  ) {
    this.source = new Bookmark(vscode.Uri.parse(uri), position);
    this.view = view;
    const watcher = vscode.workspace.createFileSystemWatcher('**/*.{exp,express,EXP}');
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
      vscode.workspace.onDidRenameFiles(({ files }) => {
        for (const { oldUri, newUri } of files) {
          for (const mark of [this.source, this.centre]) mark?.move(oldUri, newUri);
        }
      }),
      // A hidden page is thrown away, and asks for a diagram when it loads again.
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

  isOf(file: vscode.Uri): boolean {
    return this.source.isIn(file);
  }

  show(editor: vscode.TextEditor, extent: Extent): void {
    this.source = new Bookmark(editor.document.uri, editor.selection.active);
    this.sourceColumn = editor.viewColumn;
    this.panel.reveal(undefined, true);
    this.change({ level: extent === 'schema' ? this.view.level : 'entity', around: '' }, extent);
  }

  private change(view: View, extent: Extent): void {
    this.view = view;
    this.centre = undefined;
    this.opening = extent;
    this.postSubject();
    void this.redraw();
  }

  private follow(edit: vscode.TextDocumentChangeEvent): void {
    // Any schema may be one that this diagram refers to.
    if (edit.document.languageId !== 'express' || edit.contentChanges.length === 0) return;
    for (const mark of [this.source, this.centre]) mark?.follow(edit);
    this.redrawSoon();
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.kind) {
      case 'loaded':
        this.isPageLoaded = true;
        this.postSubject();
        return this.redraw();
      case 'view':
        this.change(message.view, 'schema');
        return;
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
    if (!this.isPageLoaded) return;
    this.request = new vscode.CancellationTokenSource();
    const { token } = this.request;
    try {
      const diagram = await this.draw(this.view.around, token).catch(async (error: unknown) => {
        // The entity may have been renamed.
        const name = await this.centre?.word();
        if (name === undefined || name === this.view.around) throw error;
        return this.draw(name, token);
      });
      if (!token.isCancellationRequested) this.present(diagram);
    } catch (error) {
      if (!token.isCancellationRequested) this.post({ kind: 'failure', message: messageOf(error) });
    }
  }

  private draw(around: string, token: vscode.CancellationToken): Promise<Diagram> {
    const { level } = this.view;
    const argument = {
      uri: this.source.uri.toString(),
      position: this.source.position,
      level,
      around: level === 'entity' && around !== '' ? around : undefined,
      aroundPosition: this.opening === 'surroundings',
    };
    return this.server.execute('express-lsp.diagram', argument, token);
  }

  private present(diagram: Diagram): void {
    const { schema, svg, links, warnings, around, focus } = diagram;
    this.diagram = diagram;
    this.panel.title = `EXPRESS-G: ${schema}`;
    if (around) {
      const link = links.find(({ id }) => id === focus);
      this.view = { ...this.view, around };
      this.centre = link && new Bookmark(vscode.Uri.parse(link.uri), link.range.start);
    }
    this.postSubject();
    const opening = this.opening && { focus: focus ?? undefined };
    this.opening = undefined;
    this.post({ kind: 'diagram', svg, linked: links.map(({ id }) => id), warnings, opening });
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
      defaultUri: vscode.Uri.joinPath(this.source.uri, '..', `${schema}.svg`),
      filters: { SVG: ['svg'] },
    });
    if (file) await vscode.workspace.fs.writeFile(file, Buffer.from(svg));
  }

  private postSubject(): void {
    const { uri, position } = this.source;
    this.post({ kind: 'subject', subject: { uri: uri.toString(), position, view: this.view } });
  }

  private post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }
}
