import { getDocumentProxy, getMeta, getResolvedPDFJS } from 'unpdf';
import { GannetError, messageOf, type Warning } from '../../core/index.js';
import { MAX_PDF_PAGES } from '../limits.js';
import { type Conversion, type Head, page } from './markup.js';
import { writeLines } from './pdf-layout.js';
import { bodyLines, type Line, linesOfPage, type TextItem } from './pdf-lines.js';

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;

export async function convertPdf(bytes: Uint8Array): Promise<Conversion> {
  const pdf = await open(bytes);
  try {
    const pages: Line[][] = [];
    const broken: number[] = [];
    for (let number = 1; number <= Math.min(pdf.numPages, MAX_PDF_PAGES); number++) {
      const items = await itemsOf(pdf, number).catch(() => undefined);
      if (items) pages.push(linesOfPage(items, number));
      else broken.push(number);
    }
    if (pages.length === 0) throw damaged('none of its pages can be read');
    return {
      html: page(writeLines(bodyLines(pages)), await headOf(pdf)),
      warnings: warningsOf(pages, broken, pdf.numPages),
    };
  } finally {
    await pdf.loadingTask.destroy();
  }
}

async function open(bytes: Uint8Array): Promise<Pdf> {
  // Loaded first, so that a failure to load is not blamed on the file.
  await getResolvedPDFJS();
  try {
    // PDF.js takes over the buffer that it is given, and prints its warnings to standard output.
    return await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0, isEvalSupported: false });
  } catch (error) {
    if (!(error instanceof Error) || error.name !== 'PasswordException')
      throw damaged(messageOf(error), error);
    throw new GannetError(
      'unsupported_content',
      'The PDF needs a password. Save a copy without one, and convert that.',
      { cause: error },
    );
  }
}

function damaged(reason: string, cause?: unknown): GannetError {
  const message = `The PDF is damaged or cut off (${reason.replace(/\.$/, '')}). Download it again.`;
  return new GannetError('unsupported_content', message, { cause });
}

async function itemsOf(pdf: Pdf, number: number): Promise<TextItem[]> {
  const pdfPage = await pdf.getPage(number);
  const { items, styles } = await pdfPage.getTextContent();
  pdfPage.cleanup();
  return items.flatMap((item) => {
    if (!('str' in item)) return [];
    const [a, b, c, d, e, f] = item.transform;
    // Measured along the text's own direction, so that a rotated page reads like an upright one.
    const angle = Math.atan2(b, a);
    const [x, y] = [e * Math.cos(angle) + f * Math.sin(angle), f * Math.cos(angle) - e * Math.sin(angle)];
    return {
      str: item.str,
      x,
      y,
      width: item.width,
      fontSize: Math.hypot(c, d),
      fontFamily: styles[item.fontName]?.fontFamily ?? '',
    };
  });
}

async function headOf(pdf: Pdf): Promise<Head> {
  const { info } = await getMeta(pdf, { parseDates: true });
  const field = (name: string): string | undefined => {
    const value: unknown = Reflect.get(info, name);
    if (value instanceof Date) return value.toJSON() ?? undefined;
    return typeof value === 'string' ? value.trim() : undefined;
  };
  return {
    title: field('Title'),
    language: field('Language'),
    meta: {
      author: field('Author'),
      description: field('Subject'),
      keywords: field('Keywords'),
      'article:published_time': field('CreationDate'),
      'article:modified_time': field('ModDate'),
    },
  };
}

function warningsOf(pages: readonly Line[][], broken: readonly number[], total: number): Warning[] {
  const warnings: Warning[] = [];
  const blank = pages.filter((lines) => lines.length === 0).length;
  if (blank >= pages.length / 2) {
    const message = `${blank} of the PDF's ${total} pages have no text. If it is a scan, run it through OCR first.`;
    warnings.push({ code: 'pdf_without_text', message });
  }
  if (broken.length > 0) {
    const message = `${broken.length} of the PDF's ${total} pages are damaged and were left out, the first being page ${broken[0]}.`;
    warnings.push({ code: 'malformed_content', message });
  }
  if (total > MAX_PDF_PAGES) {
    warnings.push({
      code: 'content_truncated',
      message: `Only the first ${MAX_PDF_PAGES} of the PDF's ${total} pages were read. Split it.`,
    });
  }
  return warnings;
}
