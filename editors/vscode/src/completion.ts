import * as lsp from 'vscode-languageclient/node';

import { MAPPINGS, SCHEMAS } from './languages';

/**
 * Registers completion for schemas without the space as a trigger, which only paths need. VS Code
 * asks nothing more while a request is out, so a late, empty answer costs the next word its list.
 */
export function completionByLanguage(client: lsp.LanguageClient): lsp.StaticFeature {
  let options: lsp.CompletionOptions | undefined;
  return {
    fillClientCapabilities: () => undefined,
    preInitialize(capabilities) {
      options = capabilities.completionProvider;
      capabilities.completionProvider = undefined;
    },
    initialize() {
      if (!options) return;
      const feature = client.getFeature(lsp.CompletionRequest.method);
      const triggerCharacters = options.triggerCharacters?.filter((key) => key !== ' ');
      const inSchemas = { ...options, triggerCharacters, documentSelector: SCHEMAS };
      feature.register({ id: 'schemas', registerOptions: inSchemas });
      feature.register({ id: 'mappings', registerOptions: { ...options, documentSelector: MAPPINGS } });
    },
    getState: () => ({ kind: 'static' }),
    clear: () => undefined,
  };
}
