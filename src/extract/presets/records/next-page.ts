import type { Box, PageView } from '../page-view.js';
import { best } from '../ranking.js';
import { anyOf } from '../words.js';

const LONGEST_LABEL = 40;
const LEAST_SCORE = 3;

const NEXT =
  anyOf(`next, older, weiter, vor, nächste[rs]?, ältere, suivante?s?, siguientes?, pr[oó]xim[ao], seguinte, següent
  successiv[ao], avanti, prossima, volgende, nästa, næste, neste, seuraava, järgmine, nākamā, kitas, następn[ae], dalej, další, ďalšia
  következő, urm[aă]to(?:area|rul), înainte, sljedeća, naslednja, sonraki, ileri, επόμεν[ηο], следующая, далее, дальше, впер[её]д
  наступна, далі, следваща, הבא, التالي(?:ة)?, بعدی, अगला, ถัดไป, tiếp(?: theo)?, trang sau, berikutnya, selanjutnya
  下一?[页頁], 次へ?, 次のページへ?, 次の\\d+件, 다음`);
const PAGE =
  anyOf(`page, results, posts, entries, articles, \\d+, seite, beiträge, página, pagina, sida, side, sivu, strona, stránka
  strana, oldal, sayfa, страница, сторінка, σελίδα, الصفحة, עמוד, 페이지`);
const SAYS_NEXT = new RegExp(`^(?:go to (?:the )?|zur )?(?:${PAGE} )?${NEXT}(?: ${PAGE}){0,2}$`, 'i');
const SAYS_MORE =
  /^(?:(?:load|show|view|see) )?more(?: \w+)?$|^mehr (?:laden|anzeigen)$|^(?:voir|afficher) plus$|^(?:ver|cargar|mostrar) m[aá]i?s$|^показать ещ[её]$|^もっと見る$/i;
const ARROWS = /[>›»→⟩❯▶►⇒＞〉<‹«←.…]+/g;
const ONE_ARROW = /^[>›→⟩❯▶►＞〉]$/;
const DOUBLE_ARROW = /^(?:»|>>|⇒)$/;
const PAGER_NAME = /pagin|pager|paging|page ?(?:nav|numbers?|links?|list)|\bpages\b|nav links/;
const OTHER_NEXT =
  /carousel|slide|swiper|slick|gallery|calendar|post navigation|next (?:post|article|topic|thread|product)/;
const PAGE_NUMBER =
  /(?:[?&](?:page|paged|pg|p|pagenum|pagenumber|page_?no|seite|pagina)=|\/(?:page|seite|pagina|p)[/_-]?)(\d+)(?![\w-])/i;

/** The address of the list's next page, if the page links to one. */
export function nextPageOf(page: PageView): string | undefined {
  const own = page.document.url?.replace(/#.*/, '');
  const targetOf = (href: string | undefined): string | undefined => {
    const url = page.resolve(href)?.replace(/#.*/, '');
    const isElsewhere =
      own &&
      URL.parse(url ?? '')?.hostname.replace(/^www\./, '') !== URL.parse(own)?.hostname.replace(/^www\./, '');
    return url === own || isElsewhere ? undefined : url;
  };
  const links = page.boxes
    .filter((box) => /^(?:a|link)$/.test(box.tag) && box.length <= LONGEST_LABEL)
    .flatMap((box) => {
      const url = targetOf(box.element.attribs.href);
      return url && !isDisabled(box) ? { url, score: scoreOf(page, box, url) } : [];
    });
  const winner = best(links, ({ score }) => score);
  return winner && winner.score >= LEAST_SCORE ? winner.url : undefined;
}

function isDisabled(box: Box): boolean {
  return box
    .lineage(2)
    .some(
      ({ element: { attribs } }) =>
        /(?:^|[\s_-])disabled(?:\s|$)/.test(attribs.class ?? '') || attribs['aria-disabled'] === 'true',
    );
}

function scoreOf(page: PageView, box: Box, url: string): number {
  const { rel = '', title, 'aria-label': spoken } = box.element.attribs;
  const text = page.textOf(box);
  const alt = box.find(({ tag }) => tag === 'img')?.element.attribs.alt;
  const labels = [text, spoken, title, alt].flatMap((label) => label?.replace(ARROWS, '').trim() || []);
  const around = box
    .lineage(5)
    .map(({ names, element }) => `${names} ${element.attribs['aria-label']?.toLowerCase() ?? ''}`);
  const isInPager = around.some((names) => PAGER_NAME.test(names));
  const [from, to] = [numberOf(page.document.url ?? '') ?? 1, numberOf(url)];
  const isOneOn = to === from + 1 && withoutNumber(url) === withoutNumber(page.document.url ?? '');
  const signs: [boolean, number][] = [
    [/\bnext\b/i.test(rel), 4],
    [labels.some((label) => SAYS_NEXT.test(label)), 3.5],
    [
      labels.some((label) => SAYS_MORE.test(label)),
      /\d/.test(url) && (isInPager || /more/.test(box.names)) && url.includes('?') ? 3 : 1,
    ],
    [followsCurrent(page, box, text), isInPager || to !== undefined || url.includes('?') ? 3.2 : 2],
    [
      /\bnext\b/.test(around.slice(0, 2).join(' ')) ||
        box.find(({ names }) => /\b(?:next|right)\b/.test(names)) !== undefined,
      2,
    ],
    [ONE_ARROW.test(text), 2.2],
    [DOUBLE_ARROW.test(text), 2],
    [isInPager, 1],
    [isOneOn, 2],
    [to !== undefined && to !== from + 1 && from > 1, -1],
    [
      /\b(?:last|prev|previous)\b/.test(`${box.names} ${labels.join(' ').toLowerCase()}`) &&
        !/older/i.test(text) &&
        !/next/.test(box.names),
      -3,
    ],
    [around.slice(0, 4).some((names) => OTHER_NEXT.test(names)) && !isOneOn, -4],
  ];
  return signs.reduce((score, [holds, worth]) => score + (holds ? worth : 0), 0);
}

/** Whether a link's number comes right after the pager's current one, which is marked or is no link. */
function followsCurrent(page: PageView, box: Box, text: string): boolean {
  const number = Number(/^(?:page )?\[?(\d+)\]?$/i.exec(text)?.[1]);
  if (!(number > 1)) return false;
  const before = page.runs
    .slice(Math.max(0, box.start - 3), box.start)
    .findLast((run) => /\d/.test(run.text));
  if (!before || Number(/(\d+)\D{0,3}$/.exec(before.text)?.[1]) !== number - 1) return false;
  const around = before.box.lineage(3).filter((other) => !other.holds(box));
  const isMarked = around.some(
    ({ names, element }) =>
      /\b(?:current|active|selected)\b/.test(names) || element.attribs['aria-current'] === 'page',
  );
  return isMarked || !around.some(({ tag, element }) => tag === 'a' && page.resolve(element.attribs.href));
}

function numberOf(url: string): number | undefined {
  const digits = PAGE_NUMBER.exec(url)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function withoutNumber(url: string): string {
  return url
    .replace(PAGE_NUMBER, '')
    .replace(/[?#&].*/, '')
    .replace(/\/+$/, '');
}
