// The script of the preview page.

import type { FromPage, ToPage } from '../src/diagram/messages';

const ZOOM_STEP = 1.25;

const host = acquireVsCodeApi();
const level = element('level', HTMLSelectElement);
const around = element('around', HTMLInputElement);
const failure = element('failure', HTMLElement);
const warnings = element('warnings', HTMLElement);
const canvas = element('canvas', HTMLElement);

/** Undefined while the diagram shrinks to fit the page. */
let scale: number | undefined;

function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

function send(message: FromPage): void {
  host.postMessage(message);
}

function draw(source: string, linked: string[]): void {
  const svg = new DOMParser().parseFromString(source, 'image/svg+xml').documentElement;
  const ids = new Set(linked);
  for (const node of svg.querySelectorAll('[data-node]')) {
    if (!ids.has(node.getAttribute('data-node') ?? '')) continue;
    node.setAttribute('role', 'link');
    node.setAttribute('tabindex', '0');
  }
  canvas.replaceChildren(svg);
  setScale(scale);
}

function setScale(value: number | undefined): void {
  scale = value;
  const svg = canvas.querySelector('svg');
  if (!svg) return;
  svg.style.width = `${svg.viewBox.baseVal.width * (scale ?? 1)}px`;
  svg.style.maxWidth = scale === undefined ? '100%' : 'none';
}

function zoom(factor: number): void {
  const svg = canvas.querySelector('svg');
  if (!svg) return;
  const shown = svg.getBoundingClientRect().width / svg.viewBox.baseVal.width;
  const x = canvas.scrollLeft + canvas.clientWidth / 2;
  const y = canvas.scrollTop + canvas.clientHeight / 2;
  setScale(shown * factor);
  canvas.scrollTo(x * factor - canvas.clientWidth / 2, y * factor - canvas.clientHeight / 2);
}

function reveal({ target }: Event): void {
  if (!(target instanceof Element)) return;
  const id = target.closest('[data-node]')?.getAttribute('data-node');
  if (id) send({ kind: 'reveal', id });
}

function changeView(): void {
  const chosen = level.value === 'schema' ? 'schema' : 'entity';
  around.disabled = chosen === 'schema';
  scale = undefined;
  send({ kind: 'view', view: { level: chosen, around: around.value.trim() } });
}

function receive(message: ToPage): void {
  switch (message.kind) {
    case 'view':
      level.value = message.view.level;
      around.value = message.view.around;
      around.disabled = message.view.level === 'schema';
      break;
    case 'diagram':
      failure.hidden = true;
      warnings.textContent = message.warnings.join('\n');
      warnings.hidden = message.warnings.length === 0;
      draw(message.svg, message.linked);
      break;
    case 'failure':
      // The last diagram stays: half-typed code should not blank the page.
      failure.textContent = message.message;
      failure.hidden = false;
      break;
  }
}

const BUTTONS: Record<string, () => void> = {
  'zoom-in': zoom.bind(null, ZOOM_STEP),
  'zoom-out': zoom.bind(null, 1 / ZOOM_STEP),
  fit: setScale.bind(null, undefined),
  save: send.bind(null, { kind: 'save' }),
};
for (const [id, action] of Object.entries(BUTTONS)) {
  element(id, HTMLButtonElement).addEventListener('click', action);
}
level.addEventListener('change', changeView);
around.addEventListener('change', changeView);
canvas.addEventListener('click', reveal);
canvas.addEventListener('keydown', (event) => {
  if (event.key === 'Enter') reveal(event);
});
canvas.addEventListener(
  'wheel',
  (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? ZOOM_STEP : 1 / ZOOM_STEP);
  },
  { passive: false },
);
window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
  receive(data);
});
send({ kind: 'loaded' });
