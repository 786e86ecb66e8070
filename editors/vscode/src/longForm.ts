import * as vscode from 'vscode';

import type { Server } from './server';

/** Opens the long form of the schema at the cursor as a new, unsaved document. */
export async function showLongForm(server: Server, editor: vscode.TextEditor): Promise<void> {
  const { line, character } = editor.selection.active;
  const schema = { uri: editor.document.uri.toString(), position: { line, character } };
  const { text, warnings } = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Deriving the long form' },
    () => server.execute('express-lsp.longForm', schema),
  );
  const document = await vscode.workspace.openTextDocument({ language: 'express', content: text });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
  if (warnings.length > 0) void vscode.window.showWarningMessage(warnings.join('; '));
}
