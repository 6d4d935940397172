import { hash } from 'node:crypto';

/** Keys are stored as 132-bit digests, which keeps indexes small however long a URL is. */
export const digestOf = (key: string): string => hash('sha256', key, 'base64url').slice(0, 22);
