const BYTES_AT_A_TIME = 8192;

export type WithUploads<Options> = Omit<Options, 'uploads'> & {
  /** Files to upload, by the name that steps use for them. */
  uploads?: Record<string, Uint8Array>;
};

export function withEncodedUploads<Options extends WithUploads<object>>({
  uploads,
  ...options
}: Options): Omit<Options, 'uploads'> {
  if (!uploads) return options;
  const encoded = Object.entries(uploads).map(([name, bytes]) => [name, base64Of(bytes)]);
  return { ...options, uploads: Object.fromEntries(encoded) };
}

/** Browsers have no Buffer. */
function base64Of(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += BYTES_AT_A_TIME)
    text += String.fromCharCode(...bytes.subarray(start, start + BYTES_AT_A_TIME));
  return btoa(text);
}
