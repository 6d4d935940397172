import type { ElementHandle, Frame, Page } from 'playwright-core';
import type { Operation } from '../core/index.js';
import { MAX_BODY_BYTES } from '../net/index.js';
import { MAX_FRAME_WAIT_MS, MAX_FRAMES } from './limits.js';
import { tooLargeError } from './navigation.js';

type Serialized = { url: string; html: string };
type Embedded = Serialized & { element: ElementHandle };

export async function serializePage(
  page: Page,
  hideConsent: boolean,
  operation: Operation,
): Promise<Serialized> {
  const frames = page.frames();
  if (frames.length > MAX_FRAMES + 1) {
    operation.warn('frame_skipped', `Only the first ${MAX_FRAMES} of the page's frames were read.`);
  }
  const wanted = new Set(frames.slice(0, MAX_FRAMES + 1));

  async function serialize(frame: Frame, part: Operation): Promise<Serialized> {
    const children = frame.childFrames().filter((child) => wanted.has(child));
    const embedded = (await Promise.all(children.map((child) => embed(child, part)))).flat();
    const options = { embedded, hideConsent, isFrame: frame !== page.mainFrame(), maxLength: MAX_BODY_BYTES };
    const serialized = await part.race(frame.evaluate((given) => window.__gannet.serialize(given), options));
    await part.race(Promise.all(embedded.map(({ element }) => element.dispose())));
    if (!serialized) throw tooLargeError();
    return serialized;
  }

  async function embed(frame: Frame, parent: Operation): Promise<Embedded[]> {
    // Blocked, refused or failed: the frame shows nothing, or the browser's own error page.
    if (/^(?:$|chrome-error:)/.test(frame.url())) return [];
    try {
      return await parent.within(Math.min(MAX_FRAME_WAIT_MS, parent.remainingMs / 2), async (part) => {
        const element = await part.race(frame.frameElement());
        return [{ ...(await serialize(frame, part)), element }];
      });
    } catch {
      operation.signal.throwIfAborted();
      if (!frame.isDetached())
        operation.warn('frame_skipped', `The frame ${frame.url().slice(0, 200)} could not be read.`);
      return [];
    }
  }

  return serialize(page.mainFrame(), operation);
}
