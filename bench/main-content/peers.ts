// The libraries that Gannet is compared with, each used as its own documentation shows.
import { Readability } from '@mozilla/readability';
import { Defuddle } from 'defuddle/node';
import { parseHTML } from 'linkedom';
import TurndownService from 'turndown';

const turndown = new TurndownService();

export function readabilityMarkdown(html: string): string {
  return turndown.turndown(new Readability(parseHTML(html).document).parse()?.content ?? '');
}

/** `useAsync: false` stops Defuddle from fetching anything. */
async function defuddleMarkdown(html: string, url: string): Promise<string> {
  return (await Defuddle(parseHTML(html).document, url, { markdown: true, useAsync: false })).content;
}

export const PEERS = { Readability: readabilityMarkdown, Defuddle: defuddleMarkdown };
