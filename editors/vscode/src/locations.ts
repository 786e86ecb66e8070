import * as vscode from 'vscode';
import type * as lsp from 'vscode-languageclient';

export function toRange({ start, end }: lsp.Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** What a click on a code lens does: go to the only place, or list them all. */
export async function showLocations(
  uri: string,
  position: lsp.Position,
  locations: lsp.Location[],
): Promise<void> {
  await vscode.commands.executeCommand(
    'editor.action.goToLocations',
    vscode.Uri.parse(uri),
    new vscode.Position(position.line, position.character),
    locations.map((place) => new vscode.Location(vscode.Uri.parse(place.uri), toRange(place.range))),
    'peek',
    'There is nothing to show.',
  );
}
