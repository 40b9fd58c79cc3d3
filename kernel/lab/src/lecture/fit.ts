// Making content fit a box. Zoom is used since, unlike a transform, it lets text wrap anew.

/** Whether nothing inside `box` passes its right or bottom edge. */
export function fits(box: HTMLElement): boolean {
  return box.scrollHeight <= box.clientHeight + 1 && box.scrollWidth <= box.clientWidth + 1;
}

/**
 * Gives `content` about the largest zoom between `least` and `most` at which `box` holds it.
 * Tells whether there is one.
 */
export function zoomToFit(content: HTMLElement, box: HTMLElement, least: number, most: number) {
  const holds = (zoom: number) => {
    content.style.zoom = String(zoom);
    return fits(box);
  };
  if (holds(most)) return true;
  if (!holds(least)) return false;
  let low = least;
  let high = most;
  while (high / low > 1.03) {
    const middle = Math.sqrt(low * high);
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return holds(low);
}

/** An output scrolls what is too wide for a notebook. Here it must be measured and shrunk. */
export function unscroll(content: HTMLElement): void {
  for (const part of content.querySelectorAll<HTMLElement>('div')) {
    if (part.style.overflowX) part.style.overflow = 'visible';
  }
  for (const picture of content.querySelectorAll<HTMLElement>('img.dh-diagram')) {
    picture.style.minWidth = '0';
    picture.style.maxWidth = 'none';
  }
}
