import * as vscode from 'vscode';
import { ResponseError } from 'vscode-languageclient/node';

import { LONG_FORM_SCHEME } from './languages';
import { toRange } from './locations';
import type { LongForm, Note } from './protocol';
import type { Server } from './server';

/** Long forms as read-only documents, with their warnings and faults under Problems. */
export class LongForms implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly texts = new Map<string, string>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly notes = vscode.languages.createDiagnosticCollection('long form');
  private readonly subscriptions = vscode.Disposable.from(
    this.notes,
    vscode.workspace.registerTextDocumentContentProvider(LONG_FORM_SCHEME, this),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      const isSource = document.uri.scheme !== LONG_FORM_SCHEME;
      if (isSource && contentChanges.length > 0) this.notes.delete(document.uri);
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => {
      if (this.texts.delete(uri.toString())) this.notes.delete(uri);
    }),
  );

  constructor(private readonly server: Server) {}

  provideTextDocumentContent(uri: vscode.Uri): string | undefined {
    return this.texts.get(uri.toString());
  }

  /** Opens the long form of the schema at the cursor. */
  async show(editor: vscode.TextEditor): Promise<void> {
    const form = await this.derive(editor);
    if (!form) return;
    const { name, text, notes = [], errors = [] } = form;
    const source = editor.document.uri;
    const folder = source.scheme === 'untitled' ? vscode.workspace.workspaceFolders?.[0]?.uri : undefined;
    const file = vscode.Uri.joinPath(folder ?? vscode.Uri.joinPath(source, '..'), `${name}.exp`);
    const uri = file.with({ scheme: LONG_FORM_SCHEME });
    this.texts.set(uri.toString(), text);
    this.changed.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preview: false });

    // The errors show by themselves, since the server checks the open document.
    this.notes.set(uri, notes.map(warning));
    const counts = [...counted(errors, 'error'), ...counted(notes, 'warning')];
    if (counts.length === 0) return;
    const message = `The long form ${name} has ${counts.join(' and ')}.`;
    void offerProblems(vscode.window.showWarningMessage, message, uri);
  }

  async save(document: vscode.TextDocument): Promise<void> {
    const file = await vscode.window.showSaveDialog({
      defaultUri: document.uri.with({ scheme: 'file' }),
      filters: { EXPRESS: ['exp'] },
    });
    if (file) await vscode.workspace.fs.writeFile(file, Buffer.from(document.getText()));
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** Undefined if faults in the short forms prevent it. */
  private async derive({ document, selection }: vscode.TextEditor): Promise<LongForm | undefined> {
    const { line, character } = selection.active;
    const schema = { uri: document.uri.toString(), position: { line, character } };
    try {
      return await vscode.window.withProgress(
        { location: vscode.ProgressLocation.Window, title: 'Deriving the long form' },
        () => this.server.execute('express-lsp.longForm', schema),
      );
    } catch (error) {
      const data = error instanceof ResponseError ? (error.data as { notes?: Note[] } | undefined) : {};
      if (!data?.notes) throw error;
      this.notes.set(data.notes.flatMap(unreportedFault));
      const message = `There is no long form, because of ${counted(data.notes, 'error').join()}.`;
      const first = vscode.Uri.parse(data.notes[0]?.uri ?? schema.uri);
      void offerProblems(vscode.window.showErrorMessage, message, first);
      return undefined;
    }
  }
}

function diagnostic(range: vscode.Range, message: string, severity: vscode.DiagnosticSeverity): vscode.Diagnostic {
  return Object.assign(new vscode.Diagnostic(range, message, severity), { source: 'long form' });
}

/** At the head of the long form, since it is about something that is not there. */
function warning({ uri, range, message }: Note): vscode.Diagnostic {
  const head = new vscode.Range(0, 0, 0, 2);
  const found = diagnostic(head, message, vscode.DiagnosticSeverity.Warning);
  const source = new vscode.Location(vscode.Uri.parse(uri), toRange(range));
  found.relatedInformation = [new vscode.DiagnosticRelatedInformation(source, 'in the short form')];
  return found;
}

/** Most faults are listed already. Those in a library are not. */
function unreportedFault(note: Note): [vscode.Uri, vscode.Diagnostic[]][] {
  const [uri, range] = [vscode.Uri.parse(note.uri), toRange(note.range)];
  const isKnown = vscode.languages.getDiagnostics(uri).some((it) => it.range.isEqual(range));
  return isKnown ? [] : [[uri, [diagnostic(range, note.message, vscode.DiagnosticSeverity.Error)]]];
}

function counted({ length }: unknown[], noun: string): string[] {
  return length === 0 ? [] : [`${length} ${noun}${length === 1 ? '' : 's'}`];
}

async function offerProblems(
  show: (message: string, button: string) => Thenable<string | undefined>,
  message: string,
  file: vscode.Uri,
): Promise<void> {
  if (await show(message, 'Show')) {
    const shown = vscode.window.visibleTextEditors.find((it) => it.document.uri.path === file.path);
    await vscode.window.showTextDocument(file, { viewColumn: shown?.viewColumn });
    await vscode.commands.executeCommand('editor.action.marker.next');
  }
}
