import * as vscode from 'vscode';

/** A place in a document that moves with the text around it. */
export class Bookmark {
  private place: vscode.Position;

  constructor(
    public uri: vscode.Uri,
    { line, character }: { line: number; character: number },
  ) {
    this.place = new vscode.Position(line, character);
  }

  get position(): { line: number; character: number } {
    return { line: this.place.line, character: this.place.character };
  }

  isIn(file: vscode.Uri): boolean {
    return file.toString() === this.uri.toString();
  }

  follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!this.isIn(document.uri)) return;
    for (const { range, text } of contentChanges) {
      if (range.start.isAfter(this.place)) continue;
      if (range.end.isAfter(this.place)) {
        this.place = range.start;
        continue;
      }
      const lines = text.split('\n');
      const end = (lines.length === 1 ? range.start.character : 0) + (lines.at(-1) ?? '').length;
      const below = this.place.line - range.end.line;
      this.place = new vscode.Position(
        range.start.line + lines.length - 1 + below,
        this.place.character + (below === 0 ? end - range.end.character : 0),
      );
    }
  }

  /** Follows a file or a folder to its new name. */
  move(from: vscode.Uri, to: vscode.Uri): void {
    if (!`${this.uri.toString()}/`.startsWith(`${from.toString()}/`)) return;
    this.uri = to.with({ path: to.path + this.uri.path.slice(from.path.length) });
  }

  async word(): Promise<string | undefined> {
    const document = await vscode.workspace.openTextDocument(this.uri);
    const range = document.getWordRangeAtPosition(this.place);
    return range && document.getText(range);
  }
}
