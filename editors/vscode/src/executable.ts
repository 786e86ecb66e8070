import { accessSync, constants, statSync } from 'node:fs';
import * as path from 'node:path';

import { configuredServer, SECTION } from './settings';

const SUFFIX = process.platform === 'win32' ? '.exe' : '';

/** The server from the settings, else from inside the extension, else from `PATH`. */
export function findExecutable(extensionPath: string): string {
  const configured = configuredServer();
  const candidates =
    configured === undefined
      ? [path.join(extensionPath, 'server', 'express-lsp'), ...onPath('express-lsp')]
      : onPath(configured);
  const found = candidates.flatMap((file) => [file + SUFFIX, file]).find(isExecutable);
  if (found !== undefined) return found;
  throw new Error(
    configured === undefined
      ? 'The express-lsp server was not found. Install the extension package for your platform, ' +
          `put express-lsp on PATH, or set "${SECTION}.server.path".`
      : `There is no executable at ${configured}. Correct "${SECTION}.server.path", ` +
          'or clear it to use the server inside the extension.',
  );
}

// Relative entries are left out, since they would let the open folder supply the program.
function onPath(name: string): string[] {
  if (path.isAbsolute(name)) return [name];
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return folders.filter((entry) => path.isAbsolute(entry)).map((entry) => path.join(entry, name));
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
