import * as vscode from 'vscode';

import type { Server } from '../server';
import type { Subject } from './messages';
import { type Extent, Preview } from './preview';

const VIEW_TYPE = 'express-lsp.diagram';

/** The open previews: one for each file. */
export class DiagramPreviews implements vscode.WebviewPanelSerializer, vscode.Disposable {
  private readonly open = new Set<Preview>();
  private readonly registration = vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, this);

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
  ) {}

  show(editor: vscode.TextEditor, extent: Extent): void {
    const { uri } = editor.document;
    let preview = [...this.open].find((candidate) => candidate.isOf(uri));
    if (!preview) {
      const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      const panel = vscode.window.createWebviewPanel(VIEW_TYPE, 'EXPRESS-G', beside, {
        enableFindWidget: true,
      });
      const view = { level: 'entity', around: '' } as const;
      preview = this.add(panel, { uri: uri.toString(), position: editor.selection.active, view });
    }
    preview.show(editor, extent);
  }

  deserializeWebviewPanel(panel: vscode.WebviewPanel, state?: { subject?: Subject }): Promise<void> {
    if (state?.subject) this.add(panel, state.subject);
    else panel.dispose();
    return Promise.resolve();
  }

  /** The panels stay, so that they come back with the window. */
  dispose(): void {
    this.registration.dispose();
  }

  private add(panel: vscode.WebviewPanel, subject: Subject): Preview {
    const preview = new Preview(panel, this.extension, this.server, subject);
    this.open.add(preview);
    panel.onDidDispose(() => this.open.delete(preview));
    return preview;
  }
}
