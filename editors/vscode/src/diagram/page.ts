import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

/** The page holds nothing from the workspace: diagrams arrive as messages. */
export function pageHtml(webview: vscode.Webview, extension: vscode.Uri): string {
  const nonce = randomUUID();
  const asset = (file: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(extension, file)).toString();
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `style-src 'nonce-${nonce}'`,
    `script-src 'nonce-${nonce}'`,
  ].join('; ');
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="UTF-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <link rel="stylesheet" nonce="${nonce}" href="${asset('dist/preview.css')}">
  <title>EXPRESS-G</title>
</head>
<body>
  <header>
    <select id="level" aria-label="Level">
      <option value="entity">Entity level</option>
      <option value="schema">Schema level</option>
    </select>
    <input id="around" aria-label="Around entity" placeholder="Around entity" spellcheck="false">
    <button id="zoom-out" aria-label="Zoom out">&minus;</button>
    <button id="zoom-in" aria-label="Zoom in">+</button>
    <button id="fit">Fit</button>
    <button id="save">Save SVG</button>
  </header>
  <p id="failure" role="alert" hidden></p>
  <p id="warnings" role="status" hidden></p>
  <main id="canvas"></main>
  <script nonce="${nonce}" src="${asset('dist/preview.js')}"></script>
</body>
</html>`;
}
