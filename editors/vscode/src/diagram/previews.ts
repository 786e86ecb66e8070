import * as vscode from 'vscode';

import type { Server } from '../server';
import { Preview } from './preview';

/** The open previews: one for each file. */
export class DiagramPreviews implements vscode.Disposable {
  private readonly open = new Map<string, Preview>();

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
  ) {}

  show(editor: vscode.TextEditor, around: string): void {
    const key = editor.document.uri.toString();
    const preview =
      this.open.get(key) ??
      new Preview(this.extension, this.server, editor, () => this.open.delete(key));
    this.open.set(key, preview);
    preview.show(editor, around);
  }

  dispose(): void {
    for (const preview of this.open.values()) preview.close();
  }
}
