import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

/** The page holds nothing from the workspace: a document and its style arrive as messages. */
export function pageHtml(webview: vscode.Webview, extension: vscode.Uri): string {
  const nonce = randomUUID();
  const script = webview.asWebviewUri(vscode.Uri.joinPath(extension, 'dist/document.js'));
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    'img-src data:',
    `style-src 'nonce-${nonce}'`,
    `script-src 'nonce-${nonce}'`,
  ].join('; ');
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="UTF-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <style id="page-style" nonce="${nonce}"></style>
  <style nonce="${nonce}">
    :root { --bar: 0rem; font-size: 14px; }
    :root:has(.vscode-light, .vscode-high-contrast-light) { color-scheme: light; }
    :root:has(.vscode-dark, .vscode-high-contrast:not(.vscode-high-contrast-light)) { color-scheme: dark; }
    #page-failure { position: sticky; top: 0; margin: 0; padding: 0.5rem 1rem; }
  </style>
  <title>Document</title>
</head>
<body>
  <p id="page-failure" class="fault" role="alert" hidden></p>
  <div id="page-content"></div>
  <script nonce="${nonce}" src="${script.toString()}"></script>
</body>
</html>`;
}
