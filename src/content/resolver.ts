const PATH = String.raw`(?:[\w~%+,=@/-]|(?<=[\w-])\.)*`;
const REST = String.raw`(?:\?[\w~%+,=@/.:;&-]*)?(?:#[\w~%+,=@/.:;&-]*)?$`;

// Addresses with nothing in them to normalise or encode. Nearly all are like that, and joining them is
// several times as fast as parsing them.
const ABSOLUTE = new RegExp(String.raw`^https?://(?:[a-z\d]+(?:-[a-z\d]+)*\.)+[a-z]+/${PATH}${REST}`);
const FROM_ROOT = new RegExp(`^/(?!/)${PATH}${REST}`);
const FROM_FOLDER = new RegExp(String.raw`^\w${PATH}${REST}`);
const ENCODED_DOT = /%2e/i;
const MAX_JOINED_LENGTH = 500;

/** Makes a function that gives what `URL.parse(href, base)?.href` does. */
export function resolverFor(base: string | undefined): (href: string) => string | undefined {
  const parse = (href: string): string | undefined => URL.parse(href, base)?.href;
  const folder = parse('.');
  if (!folder || !/^https?:/.test(folder)) return parse;
  const site = folder.slice(0, folder.indexOf('/', 'https://'.length));
  return (href) => {
    if (href.length > MAX_JOINED_LENGTH || ENCODED_DOT.test(href)) return parse(href);
    if (ABSOLUTE.test(href)) return href;
    if (FROM_ROOT.test(href)) return site + href;
    return FROM_FOLDER.test(href) ? folder + href : parse(href);
  };
}
