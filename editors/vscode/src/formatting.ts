import * as vscode from 'vscode';

/** VS Code joins this many changes into one. It diffs each edit first, which can take long. */
const MOST_EDITS = 1000;
const MOST_CHARACTERS = 100_000;

/** Makes a large reformatting quick, and puts each cursor back at its place in the code. */
export class Formatting implements vscode.Disposable {
  private pending: vscode.Disposable | undefined;

  prepare(document: vscode.TextDocument, edits: vscode.TextEdit[]): vscode.TextEdit[] {
    this.keepCursors(document);
    const size = edits.reduce((sum, { newText }) => sum + newText.length, 0);
    return edits.length < MOST_EDITS && size < MOST_CHARACTERS ? edits : joined(document, edits);
  }

  dispose(): void {
    this.pending?.dispose();
  }

  private keepCursors(document: vscode.TextDocument): void {
    this.pending?.dispose();
    const before = document.getText();
    const editors = vscode.window.visibleTextEditors.filter((it) => it.document === document);
    const cursors = editors.map((editor) => ({
      editor,
      offset: document.offsetAt(editor.selection.active),
    }));
    this.pending = vscode.workspace.onDidChangeTextDocument((edit) => {
      if (edit.document !== document || edit.contentChanges.length === 0) return;
      this.pending?.dispose();
      for (const { editor, offset } of cursors) {
        const isLost = edit.contentChanges.some(
          ({ range, rangeOffset, rangeLength }) =>
            !range.isSingleLine && rangeOffset < offset && offset < rangeOffset + rangeLength,
        );
        if (!isLost) continue;
        const place = document.positionAt(samePlace(before, offset, document.getText()));
        editor.selection = new vscode.Selection(place, place);
        editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
      }
    });
  }
}

function joined(document: vscode.TextDocument, edits: vscode.TextEdit[]): vscode.TextEdit[] {
  const [first, ...rest] = [...edits].sort((a, b) => a.range.start.compareTo(b.range.start));
  if (!first) return [];
  let { range, newText } = first;
  for (const edit of rest) {
    newText += document.getText(new vscode.Range(range.end, edit.range.start)) + edit.newText;
    range = range.union(edit.range);
  }
  return [new vscode.TextEdit(range, newText)];
}

/** Formatting changes only white space and case, so the other characters mark a place. */
function samePlace(before: string, offset: number, after: string): number {
  const isOnCode = /\S/.test(before.charAt(offset));
  let passed = before.slice(0, offset).replace(/\s+/g, '').length + Number(isOnCode);
  for (const { 0: word, index } of after.matchAll(/\S+/g)) {
    if (passed <= word.length) return index + passed - Number(isOnCode);
    passed -= word.length;
  }
  return after.length;
}
