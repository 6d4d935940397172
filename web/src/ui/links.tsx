import type { ReactNode } from 'react';

const SAFE_SCHEMES = ['http:', 'https:', 'mailto:', 'tel:'];

/** The address in full, unless it is relative or its scheme could run or open something. */
export function safeUrl(href: string): string | undefined {
  if (!URL.canParse(href)) return undefined;
  const url = new URL(href);
  return SAFE_SCHEMES.includes(url.protocol) ? url.href : undefined;
}

/** A link to an address that a site or a caller supplied. One that is not safe stays text. */
export function ExternalLink({
  href,
  className,
  children = href,
}: {
  href: string;
  className?: string;
  children?: ReactNode;
}): ReactNode {
  const url = safeUrl(href);
  if (!url) return <span className={className}>{children}</span>;
  return (
    <a className={className} href={url} title={url} target="_blank" rel="noopener noreferrer nofollow">
      {children}
    </a>
  );
}
