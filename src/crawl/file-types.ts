const KINDS = {
  'an image': 'jpg jpeg png gif webp avif svg svgz ico bmp tif tiff heic psd eps',
  'sound or video': 'mp3 wav flac ogg oga opus m4a aac mp4 m4v webm mov avi mkv wmv flv mpg mpeg ogv swf',
  'an archive or a program':
    'zip gz tgz bz2 xz zst tar rar 7z jar war whl exe msi dmg pkg deb rpm apk iso bin wasm',
  'an office file': 'doc docx xls xlsx ppt pptx odt ods odp rtf epub mobi',
  'a style, script or font': 'css js mjs woff woff2 ttf otf eot',
  'a feed': 'rss atom ics vcf',
};

const KIND_OF_EXTENSION = new Map(
  Object.entries(KINDS).flatMap(([kind, extensions]) =>
    extensions.split(' ').map((one) => [one, kind] as const),
  ),
);

/** Here a name such as `Node.js` or `File:Map.png` is a page about the thing. */
const PAGES_ABOUT_FILES = /\/(?:wiki|tags?|tagged|topics?|packages?|blob)\//;
const FEED = /\/(?:feed|rss|atom|sitemap[^/]*)\.xml$/i;

/** What a path plainly names, if that is not something that can be read as a page. PDF and text can. */
export function fileKindOf(path: string): string | undefined {
  const extension = path.slice(path.lastIndexOf('.') + 1).toLowerCase();
  if (extension === 'xml') return FEED.test(path) ? 'a feed' : undefined;
  const kind = KIND_OF_EXTENSION.get(extension);
  return kind && !PAGES_ABOUT_FILES.test(path) ? kind : undefined;
}
