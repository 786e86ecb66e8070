import type * as lsp from 'vscode-languageclient/node';

import type { Formatting } from './formatting';
import type { Pauses } from './pauses';
import { serverSettings } from './settings';

export function middleware(formatting: Formatting, pauses: Pauses): lsp.Middleware {
  return {
    provideDocumentFormattingEdits: async (document, options, token, next) => {
      const edits = await next(document, options, token);
      return edits?.length ? formatting.prepare(document, edits) : edits;
    },
    provideDocumentSymbols: (document, token, next) =>
      pauses.after(document, token, () => next(document, token)),
    provideCodeLenses: (document, token, next) =>
      pauses.after(document, token, () => next(document, token)),
    provideFoldingRanges: (document, context, token, next) =>
      pauses.after(document, token, () => next(document, context, token)),
    workspace: {
      configuration: ({ items }) => items.map(() => serverSettings()),
      // `Server.reconfigure` sends the settings, with their paths resolved.
      didChangeConfiguration: () => Promise.resolve(),
    },
  };
}
