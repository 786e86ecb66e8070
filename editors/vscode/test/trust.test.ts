import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import * as path from 'node:path';

import { inWorkbench } from './support/workbench';

const test = inWorkbench({
  askTrust: true,
  prepare(workspace) {
    const wrapper = `#!/bin/sh\ntouch "$0.ran"\nexec "${process.env.EXPRESS_LSP_SERVER ?? ''}" "$@"\n`;
    workspace.write('wrapper', wrapper, 0o755);
    workspace.configure({ 'express-lsp.server.path': path.join(workspace.folder, 'wrapper') });
  },
});

test('a workspace chooses the executable only once it is trusted', async (code) => {
  const wrapperRan = (): boolean => existsSync(path.join(code.workspace.folder, 'wrapper.ran'));
  await code.status(/Restricted Mode/);
  await code.status(/EXPRESS: \d+ files/);
  assert.equal(wrapperRan(), false);

  await code.command('Workspaces: Manage Workspace Trust');
  await code.find('.workspace-trust-editor .monaco-button', /^Trust(?! Parent)/).click();
  await code.until(wrapperRan);
});
