import * as vscode from 'vscode';

import type { Server } from '../server';
import type { Subject } from './messages';
import { DocumentPreview } from './preview';

const VIEW_TYPE = 'express-lsp.document';

/** There is one preview at most, since it follows the cursor from module to module. */
export class DocumentPanel implements vscode.WebviewPanelSerializer, vscode.Disposable {
  private preview: DocumentPreview | undefined;
  private readonly registration = vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, this);

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
  ) {}

  show(editor: vscode.TextEditor): void {
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const subject = { uri: editor.document.uri.toString(), position: editor.selection.active };
    this.preview ??= this.open(
      vscode.window.createWebviewPanel(VIEW_TYPE, 'Document', beside, { enableFindWidget: true }),
      subject,
    );
    this.preview.show(editor);
  }

  deserializeWebviewPanel(panel: vscode.WebviewPanel, state?: { subject?: Subject }): Promise<void> {
    if (state?.subject && !this.preview) this.preview = this.open(panel, state.subject);
    else panel.dispose();
    return Promise.resolve();
  }

  /** The panel stays, so that it comes back with the window. */
  dispose(): void {
    this.registration.dispose();
  }

  private open(panel: vscode.WebviewPanel, subject: Subject): DocumentPreview {
    panel.onDidDispose(() => (this.preview = undefined));
    return new DocumentPreview(panel, this.extension, this.server, subject);
  }
}
