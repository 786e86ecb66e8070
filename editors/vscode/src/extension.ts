import * as vscode from 'vscode';

import { DiagramPreviews } from './diagram/previews';
import { DocumentPanel } from './document/panel';
import { adoptDocuments, isServed } from './languages';
import { showLocations } from './locations';
import { LongForms } from './longForm';
import { openPart, switchPart } from './modules';
import { messageOf, Server } from './server';
import { StatusItem } from './status';

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel('EXPRESS', { log: true });
  const status = new StatusItem();
  const server = new Server(context.extensionPath, log);
  const previews = new DiagramPreviews(context.extensionUri, server);
  const documents = new DocumentPanel(context.extensionUri, server);
  const longForms = new LongForms(server);
  running = server;

  const startFor = (document: vscode.TextDocument): void => {
    if (isServed(document)) void server.start();
  };
  context.subscriptions.push(
    log,
    status,
    server,
    previews,
    documents,
    longForms,
    adoptDocuments(),
    server.onStatus((update) => {
      status.show(update);
    }),
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidChangeConfiguration((change) => server.reconfigure(change)),
    command('restart', () => server.restart()),
    command('showLog', () => {
      log.show(true);
    }),
    command('showLocations', showLocations),
    editorCommand('switch', (editor) => switchPart(editor.document.uri)),
    editorCommand('openArm', (editor) => openPart(editor.document.uri, 'ARM')),
    editorCommand('openMim', (editor) => openPart(editor.document.uri, 'MIM')),
    editorCommand('openMapping', (editor) => openPart(editor.document.uri, 'mapping')),
    editorCommand('showLongForm', (editor) => longForms.show(editor)),
    editorCommand('saveLongForm', (editor) => longForms.save(editor.document)),
    editorCommand('showDiagram', (editor) => {
      previews.show(editor, 'schema');
    }),
    editorCommand('showDocument', (editor) => {
      documents.show(editor);
    }),
    editorCommand('showDiagramAround', (editor) => {
      previews.show(editor, 'surroundings');
    }),
  );

  // Any XML, YAML or text file activates the extension, but only EXPRESS work is worth a server.
  vscode.workspace.textDocuments.forEach(startFor);
  const markers = '**/{express-lsp.toml,arm.exp,mim.exp}';
  if ((await vscode.workspace.findFiles(markers, undefined, 1)).length > 0) void server.start();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

function command(name: string, run: (...values: never[]) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(`express-lsp.${name}`, async (...values: never[]) => {
    try {
      await run(...values);
    } catch (error) {
      void vscode.window.showErrorMessage(messageOf(error));
    }
  });
}

function editorCommand(
  name: string,
  run: (editor: vscode.TextEditor) => unknown,
): vscode.Disposable {
  return command(name, () => {
    const editor = vscode.window.activeTextEditor;
    if (!editor) throw new Error('Open an EXPRESS schema or a mapping first.');
    return run(editor);
  });
}
