// The script of the preview page.

import type { Drawing, FromPage, Subject, ToPage } from '../src/diagram/messages';

const ZOOM_STEP = 1.25;
/** Below this the names cannot be read. */
const SMALLEST_OPENING_SCALE = 0.75;

/** What outlives the page, which is thrown away whenever it is hidden. */
interface State {
  subject?: Subject;
  /** Undefined while the diagram shrinks to fit the page. */
  scale?: number;
  left?: number;
  top?: number;
}

const host = acquireVsCodeApi<State>();
const level = element('level', HTMLSelectElement);
const around = element('around', HTMLInputElement);
const failure = element('failure', HTMLElement);
const warnings = element('warnings', HTMLElement);
const canvas = element('canvas', HTMLElement);

let state = host.getState() ?? {};

function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

function send(message: FromPage): void {
  host.postMessage(message);
}

function remember(change: State): void {
  state = host.setState({ ...state, ...change });
}

function draw({ svg: source, linked, opening }: Drawing): void {
  const svg = new DOMParser().parseFromString(source, 'image/svg+xml').documentElement;
  const ids = new Set(linked);
  for (const node of svg.querySelectorAll('[data-node]')) {
    if (!ids.has(node.getAttribute('data-node') ?? '')) continue;
    node.setAttribute('role', 'link');
    node.setAttribute('tabindex', '0');
  }
  canvas.replaceChildren(svg);
  if (opening) {
    open(opening.focus);
  } else {
    setScale(state.scale);
    canvas.scrollTo(state.left ?? 0, state.top ?? 0);
  }
}

/** Fits a small diagram to the page. A large one is shown full size, from the box in focus. */
function open(focus: string | undefined): void {
  const width = canvas.querySelector('svg')?.viewBox.baseVal.width ?? 0;
  setScale(canvas.clientWidth < width * SMALLEST_OPENING_SCALE ? 1 : undefined);
  const named = [...canvas.querySelectorAll(`[data-node="${focus ?? ''}"]`)];
  // Other pages have references to the box.
  const box = named.find((node) => !node.matches('.page-reference, .attribute')) ?? named[0];
  box?.classList.add('focus');
  (box ?? canvas.querySelector('[data-node]'))?.scrollIntoView({ block: 'center', inline: 'center' });
  rememberScroll();
}

function rememberScroll(): void {
  remember({ left: canvas.scrollLeft, top: canvas.scrollTop });
}

function setScale(scale: number | undefined): void {
  remember({ scale });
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
  send({ kind: 'view', view: { level: chosen, around: around.value.trim() } });
}

function showSubject(subject: Subject): void {
  const { view } = subject;
  // A redraw must not take away what is being typed.
  const isBeingTyped = document.hasFocus() && document.activeElement === around;
  if (!isBeingTyped || view.around !== state.subject?.view.around) around.value = view.around;
  level.value = view.level;
  around.disabled = view.level === 'schema';
  remember({ subject });
}

function receive(message: ToPage): void {
  switch (message.kind) {
    case 'subject':
      showSubject(message.subject);
      break;
    case 'diagram':
      failure.hidden = true;
      warnings.textContent = message.warnings.join('\n');
      warnings.hidden = message.warnings.length === 0;
      draw(message);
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
canvas.addEventListener('scroll', rememberScroll);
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
