import { homedir } from 'node:os';
import * as path from 'node:path';
import * as vscode from 'vscode';

export const SECTION = 'express-lsp';

interface ServerSettings {
  libraries: string[];
  severity: Record<string, string>;
}

export function serverSettings(): ServerSettings {
  const settings = vscode.workspace.getConfiguration(SECTION);
  return {
    libraries: settings.get<string[]>('libraries', []).map((folder) => resolvePath(folder)),
    severity: settings.get<Record<string, string>>('severity', {}),
  };
}

/** The executable that the settings name, as a path or as a bare name to look up. */
export function configuredServer(): string | undefined {
  // VS Code itself hides an untrusted workspace's value: see `restrictedConfigurations`.
  const value = vscode.workspace.getConfiguration(SECTION).get<string>('server.path', '').trim();
  if (value === '') return undefined;
  if (path.basename(value) === value) return value;
  if (!vscode.workspace.isTrusted && !path.isAbsolute(expandHome(value))) {
    throw new Error(
      `"${SECTION}.server.path" points into this workspace, which is not trusted. ` +
        'Trust it, or give an absolute path.',
    );
  }
  return resolvePath(value);
}

function expandHome(value: string): string {
  return value.replace(/^~(?=$|[\\/])/, () => homedir());
}

function resolvePath(value: string): string {
  const root = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  return path.resolve(root, expandHome(value).replace('${workspaceFolder}', '.'));
}
