// Dealing the items of a slide onto as many pages as they need. Only the browser knows how large
// text is, so this cannot be done when the file is written.

import { element } from '../dom';
import { fits, unscroll, zoomToFit } from './fit';
import { linesInView, tallestFrame } from './runs';

/** An item may shrink this far to stay on a page with others, and then it moves to the next. */
const SQUEEZED = 0.78;
/** An item that would have to be smaller than this on a page of its own is cut in two. */
const SMALL = 0.62;
const SMALLEST = 0.02;

/** Puts pages in place of `slide`. Each repeats its heading. */
export function paginate(slide: HTMLElement): HTMLElement[] {
  const heading = slide.querySelector(':scope>.heading');
  const notes = slide.querySelector(':scope>aside');
  const waiting = [...slide.querySelectorAll<HTMLElement>(':scope>.item')];
  const pages: HTMLElement[] = [];
  waiting.forEach(unscroll);
  slide.querySelectorAll('pre').forEach(divideIntoLines);
  do {
    const body = element('div', { class: 'body' });
    const page = element('section', { class: `${slide.className} page current` });
    const repeated = [heading, notes].flatMap(part => (part ? [part.cloneNode(true)] : []));
    page.append(...repeated, body);
    slide.before(page);
    const title = page.querySelector<HTMLElement>('.heading');
    if (title) zoomToFit(title.firstElementChild as HTMLElement, title, SMALLEST, 1);
    fill(body, waiting);
    page.classList.remove('current');
    pages.push(page);
  } while (waiting.length);
  slide.remove();
  return pages;
}

/** Gives each line of a listing an element, so that it can be cut. No tag spans two lines. */
function divideIntoLines(listing: HTMLElement): void {
  const lines = (listing.querySelector('code') ?? listing).innerHTML.trimEnd().split('\n');
  listing.innerHTML = lines.map(line => `<div>${line}</div>`).join('');
}

/** Takes items from the front of `waiting`, at least one, until the page is full. */
function fill(body: HTMLElement, waiting: HTMLElement[]): void {
  for (let item = waiting.shift(); item; item = waiting.shift()) {
    const placed = [...body.children] as HTMLElement[];
    const isFirst = placed.every(leads);
    if (item.querySelector('.dh-steps') && !isFirst) return giveBack(body, waiting, item);
    body.append(item);
    if (item.querySelector('.dh-steps')) return;
    linesInView(item);
    const rewind = tallestFrame(item);
    const isPlaced = zoomToFit(item, body, isFirst ? SMALL : SQUEEZED, 1);
    if (!isPlaced && isFirst) {
      const rest = cut(item, body);
      if (rest) waiting.unshift(rest);
      // Headings alone may have filled the page.
      if (!zoomToFit(item, body, SMALLEST, 1) && placed.length) {
        item.remove();
        waiting.unshift(item);
        return rewind();
      }
    }
    rewind();
    if (!isPlaced) return isFirst ? undefined : giveBack(body, waiting, item);
  }
}

/** Whether it introduces the next item, and so must not end a page. */
function leads(item: HTMLElement): boolean {
  return item.classList.contains('leads');
}

function giveBack(body: HTMLElement, waiting: HTMLElement[], item: HTMLElement): void {
  item.remove();
  waiting.unshift(item);
  let last = body.lastElementChild as HTMLElement;
  while (leads(last)) {
    last.remove();
    waiting.unshift(last);
    last = body.lastElementChild as HTMLElement;
  }
}

/** What the rows, lines or columns of an item are in, if it has any. */
function divisible(item: HTMLElement): HTMLElement | null {
  if (item.querySelector('.dh-stepper')) return null;
  const holders = item.querySelectorAll<HTMLElement>('.dh-columns, tbody, ul, ol, pre, blockquote');
  return [...holders].find(holder => holder.children.length > 1) ?? null;
}

/** Leaves in `item` as many of its rows as the page holds, and gives an item for the rest. */
function cut(item: HTMLElement, body: HTMLElement): HTMLElement | null {
  const holder = divisible(item);
  if (!holder) return null;
  const rest = item.cloneNode(true) as HTMLElement;
  const restHolder = divisible(rest) as HTMLElement;
  const count = holder.children.length;
  // Cutting rows does nothing for what is too wide.
  item.style.zoom = String(SQUEEZED);
  const isTooTall = () => body.scrollHeight > body.clientHeight + 1;
  const isColumns = holder.matches('.dh-columns');
  while (holder.children.length > 1 && (isColumns ? !fits(body) : isTooTall())) {
    holder.lastElementChild?.remove();
  }
  const kept = holder.children.length;
  if (kept === count) return null;
  [...restHolder.children].slice(0, kept).forEach(row => row.remove());
  if (restHolder instanceof HTMLOListElement) restHolder.start += kept;
  rest.classList.remove('fragment');
  return rest;
}
