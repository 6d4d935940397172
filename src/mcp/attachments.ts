// The files of a result: screenshots become images, and downloads that are text become text.
import { isUtf8 } from 'node:buffer';
import type { ImageContent } from '@modelcontextprotocol/sdk/types.js';
import type { Artifact } from '../flow/index.js';
import { MAX_DOWNLOAD_BYTES_SHOWN, MAX_IMAGE_BYTES, MAX_IMAGE_SIDE, MAX_IMAGES } from './limits.js';

type Attached = { notes: string[]; images: ImageContent[] };

const PNG_MARK = 0x89;

export function screenshotOf(base64: string | undefined): Artifact[] {
  if (!base64) return [];
  return [{ kind: 'screenshot', name: 'page', size: Buffer.byteLength(base64, 'base64'), base64 }];
}

/** `load` gives the bytes of the job's artifact with that number. */
export async function attach(
  files: Artifact[],
  load: (seq: number) => Promise<Uint8Array>,
): Promise<Attached> {
  const bytesOf = async ({ base64, path = '' }: Artifact): Promise<Buffer> =>
    base64 === undefined
      ? Buffer.from(await load(Number(path.split('/').at(-1))))
      : Buffer.from(base64, 'base64');
  // The last ones show how a run ended.
  const pictured = files.filter(({ kind }) => kind === 'screenshot').slice(-MAX_IMAGES);
  const attached: Attached = { notes: [], images: [] };
  let room = MAX_DOWNLOAD_BYTES_SHOWN;
  for (const file of files) {
    const label = `${file.kind} ${JSON.stringify(file.name)} (${file.size} bytes)`;
    if (pictured.includes(file)) {
      const image = file.size <= MAX_IMAGE_BYTES && imageOf(await bytesOf(file));
      if (image) attached.images.push(image);
      else attached.notes.push(`${label} is too large to show. Capture only the viewport or one element.`);
      continue;
    }
    const text = file.kind === 'download' && file.size <= room && textOf(await bytesOf(file));
    if (text) room -= file.size;
    attached.notes.push(text ? `${label}:\n${text}` : `${label} is not shown.`);
  }
  return attached;
}

function imageOf(bytes: Buffer): ImageContent | undefined {
  const isPng = bytes[0] === PNG_MARK;
  if (isPng && Math.max(bytes.readUInt32BE(16), bytes.readUInt32BE(20)) > MAX_IMAGE_SIDE) return undefined;
  return { type: 'image', mimeType: isPng ? 'image/png' : 'image/jpeg', data: bytes.toString('base64') };
}

function textOf(bytes: Buffer): string | undefined {
  return isUtf8(bytes) && !bytes.includes(0) ? new TextDecoder().decode(bytes) : undefined;
}
