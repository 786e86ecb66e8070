import { homedir } from 'node:os';
import * as path from 'node:path';
import * as vscode from 'vscode';

export const SECTION = 'express-lsp';

/** A settings file can hold anything. The server says what is wrong with a value. */
interface ServerSettings {
  libraries: unknown;
  severity: unknown;
}

export function serverSettings(): ServerSettings {
  const settings = vscode.workspace.getConfiguration(SECTION);
  const libraries = settings.get<unknown>('libraries', []);
  const resolved = (folder: unknown): unknown =>
    typeof folder === 'string' ? resolvePath(folder) : folder;
  return {
    libraries: Array.isArray(libraries) ? libraries.map(resolved) : libraries,
    severity: settings.get<unknown>('severity', {}),
  };
}

/** The executable that the settings name, as a path or as a bare name to look up. */
export function configuredServer(): string | undefined {
  // VS Code itself hides an untrusted workspace's value: see `restrictedConfigurations`.
  const written = vscode.workspace.getConfiguration(SECTION).get<unknown>('server.path') ?? '';
  if (typeof written !== 'string') throw new Error(`"${SECTION}.server.path" must be a string.`);
  const value = written.trim();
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
