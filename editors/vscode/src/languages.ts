// Which documents are ours.

import * as vscode from 'vscode';

import { isMapping, MAPPING_NAMES } from './modules';

export const LONG_FORM_SCHEME = 'express-long-form';

export const SCHEMAS = ['file', 'untitled', LONG_FORM_SCHEME].map((scheme) => ({
  scheme,
  language: 'express',
}));
export const MAPPINGS = MAPPING_NAMES.map((name) => ({ scheme: 'file', pattern: `**/${name}` }));
const DESCRIPTIONS = { scheme: 'file', pattern: '**/{arm_descriptions,mim_descriptions}.xml' };
export const DOCUMENTS = [...SCHEMAS, ...MAPPINGS, DESCRIPTIONS, { scheme: 'file', language: 'step' }];

const OPENING_LINES = 200;

export function isServed(document: vscode.TextDocument): boolean {
  if (vscode.languages.match(DOCUMENTS, document) === 0) return false;
  if (vscode.languages.match(DESCRIPTIONS, document) > 0) return true;
  return ['express', 'step'].includes(document.languageId) || isMapping(document.uri);
}

/**
 * A mapping gets a language of its own, since VS Code sets Emmet, word suggestions and the meaning
 * of Enter by language. As XML, `asset.name` and Enter would make `<asset class="name">`.
 */
function mappingLanguage({ languageId, uri }: vscode.TextDocument): string | undefined {
  const isGeneral = languageId === 'xml' || languageId === 'yaml';
  return isGeneral && isMapping(uri) ? `step-mapping-${languageId}` : undefined;
}

/** `.stp` is also SystemTap's. */
function exchangeLanguage(document: vscode.TextDocument): string | undefined {
  if (document.languageId === 'step' || !/\.stp$/i.test(document.uri.path)) return undefined;
  const opening = document.getText(new vscode.Range(0, 0, OPENING_LINES, 0));
  return /^\s*ISO-10303-21\s*;/m.test(opening) ? 'step' : undefined;
}

/** Sets the language of the documents that a file name alone does not tell from those of others. */
export function adoptDocuments(): vscode.Disposable {
  // A change of language opens the same document again. The user's choice then stands.
  const seen = new WeakSet<vscode.TextDocument>();
  const adopt = (document: vscode.TextDocument): void => {
    if (seen.has(document)) return;
    seen.add(document);
    const language = mappingLanguage(document) ?? exchangeLanguage(document);
    if (language) void vscode.languages.setTextDocumentLanguage(document, language);
  };
  vscode.workspace.textDocuments.forEach(adopt);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(adopt),
    // A new file was empty when it was opened.
    vscode.workspace.onDidSaveTextDocument((document) => {
      if (document.languageId === 'plaintext') seen.delete(document);
      adopt(document);
    }),
  );
}
