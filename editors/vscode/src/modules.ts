// The files of an application module.

import { existsSync } from 'node:fs';
import * as path from 'node:path';
import * as vscode from 'vscode';

const PARTS = {
  ARM: ['arm.exp'],
  MIM: ['mim.exp'],
  mapping: ['module.xml', 'mapping.yaml', 'mapping.yml'],
};
type Part = keyof typeof PARTS;

export const MAPPING_NAMES = PARTS.mapping;

/** Other tools also name a file module.xml, so a mapping counts only beside a schema. */
export function isMapping(file: vscode.Uri): boolean {
  if (file.scheme !== 'file' || !MAPPING_NAMES.includes(path.posix.basename(file.path))) return false;
  return existing(file, [...PARTS.ARM, ...PARTS.MIM]).length > 0;
}

export async function openPart(from: vscode.Uri, part: Part): Promise<void> {
  const [file] = existing(from, PARTS[part]);
  if (!file) throw new Error(`There is no ${PARTS[part].join(' or ')} beside this file.`);
  await vscode.window.showTextDocument(file);
}

/** Opens the next of ARM, MIM and mapping that the module has. */
export async function switchPart(from: vscode.Uri): Promise<void> {
  const files = existing(from, Object.values(PARTS).flat());
  const here = files.findIndex((file) => file.path === from.path);
  const next = files[(here + 1) % files.length];
  if (!next || next.path === from.path) {
    throw new Error('There is no other ARM, MIM or mapping beside this file.');
  }
  await vscode.window.showTextDocument(next);
}

function existing(beside: vscode.Uri, names: string[]): vscode.Uri[] {
  return names
    .map((name) => beside.with({ path: path.posix.join(beside.path, '..', name) }))
    .filter((file) => existsSync(file.fsPath));
}
