// The script of the page that previews a document.

import type { FromPage, Subject, ToPage } from '../src/document/messages';

/** What outlives the page, which is thrown away whenever it is hidden. */
interface State {
  subject?: Subject;
  title?: string;
  top?: number;
}

const host = acquireVsCodeApi<State>();
const style = element('page-style');
const failure = element('page-failure');
const content = element('page-content');
const wide = matchMedia('(min-width: 64rem)');

let state = host.getState() ?? {};
let shown = '';

function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

function post(message: FromPage): void {
  host.postMessage(message);
}

function remember(change: State): void {
  state = host.setState({ ...state, ...change });
}

/** Tells a fold from the others across edits, whatever it counts. */
function nameOf(fold: Element): string {
  return `${fold.closest('section')?.id ?? ''} ${fold.firstChild?.firstChild?.textContent ?? ''}`;
}

function fitContents(): void {
  content.querySelector('.contents details')?.toggleAttribute('open', wide.matches);
}

function present(html: string): void {
  if (html === shown) return;
  const { top = 0 } = state;
  const open = new Set([...content.querySelectorAll('.related[open]')].map(nameOf));
  // The server has escaped all text, and the page's policy lets no script run.
  content.innerHTML = shown = html;
  for (const fold of content.querySelectorAll('.related')) {
    fold.toggleAttribute('open', open.has(nameOf(fold)));
  }
  fitContents();
  scrollTo({ top });
}

/** Leaves alone what can be read already, so that typing does not move the page. */
function bringIntoView(target: Element): void {
  const { top, bottom } = target.getBoundingClientRect();
  const isReadable = top < innerHeight / 2 && bottom > (top < 0 ? innerHeight / 3 : 0);
  if (!isReadable) target.scrollIntoView();
}

addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
  if (data.kind === 'scroll') {
    const target = document.getElementById(data.id);
    if (target) bringIntoView(target);
    return;
  }
  failure.hidden = data.kind !== 'failure';
  if (data.kind === 'failure') {
    failure.textContent = data.message;
    return;
  }
  if (style.textContent !== data.style) style.textContent = data.style;
  remember({ subject: data.subject, title: data.title, top: data.title === state.title ? state.top : 0 });
  present(data.html);
});

// Before VS Code's own listener, which would open every link in a browser.
addEventListener(
  'click',
  (event) => {
    const address = (event.target as Element).closest('a')?.getAttribute('href') ?? '';
    if (!address.startsWith('#') && !address.startsWith('../')) return;
    event.preventDefault();
    event.stopPropagation();
    if (address.startsWith('#')) document.getElementById(address.slice(1))?.scrollIntoView();
    else post({ kind: 'follow', address });
  },
  { capture: true },
);

content.addEventListener('dblclick', (event) => {
  if ((event.target as Element).closest('a, summary')) return;
  const ids = event.composedPath().flatMap((it) => (it instanceof Element && it.id ? it.id : []));
  post({ kind: 'reveal', ids });
});

addEventListener('scroll', () => {
  if (shown) remember({ top: scrollY });
});
wide.addEventListener('change', fitContents);
post({ kind: 'loaded' });
