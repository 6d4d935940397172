import type { Tree } from './tree.js';

/**
 * How finished a page looks, which decides how long it is worth waiting for.
 * `waiting`: empty, or little more than a placeholder. `thin`: little content, or some with a gap in it.
 */
export type Look = 'waiting' | 'thin' | 'full';

export type Looks = { appraise(): Look; isPlaceholder(text: string): boolean };

type Survey = { text: number; media: boolean; gap: boolean; busy: boolean; trailsOff: boolean };

export function appraiser(tree: Tree): Looks {
  const THIN_TEXT = 200;
  const FULL_TEXT = 1500;
  const SHORT_TEXT = 60;
  /** Past this much text, the rest of a page is not looked at. */
  const AMPLE_TEXT = 10_000;
  const FURNITURE =
    'nav, footer, aside, body > header, body > * > header:not(main *, article *), dialog, [role=navigation], [role=banner], [role=contentinfo], [role=dialog], [id*=cookie i], [id*=consent i], script, style, noscript, template';
  const MEDIA = 'img, canvas, video, iframe, frame, embed, object, input, textarea, select, button';
  const GAP = 'main, tbody, :is(div, section, article, ul, ol, table, p, pre)[id]';
  const BUSY = '[aria-busy=true], [role=progressbar]:not([aria-valuenow]), progress:not([value])';
  const BUSY_NAME = /(?:^|[\s_-])(?:spinner|skeleton|shimmer|loading|loader|preloader)(?:$|[\s_-])/i;
  const BUSY_WORDS =
    /^\W*(?:loading|please wait|one moment|just a moment|fetching|redirecting|(?:wird |daten werden )?(?:ge)?laden|lädt|bitte warten|chargement|veuillez patienter|cargando|carregando|caricamento|laddar|laster|indlæser|ladataan|ładowanie|wczytywanie|načítání|betöltés|yükleniyor|memuat|đang tải)(?!\p{L})|загру[зж]|завантаж|φόρτωση|読み込み中|ロード中|加载中|正在加载|載入中|로딩|불러오는 중|(?:جار[يٍ]?) (?:ال)?تحميل|טוען|लोड हो|กำลังโหลด/iu;
  const TRAILS_OFF = /(?:\.\.\.|…)$/;

  const saysLoading = (text: string): boolean =>
    text.length <= SHORT_TEXT &&
    BUSY_WORDS.test(text) &&
    (TRAILS_OFF.test(text) || text.split(' ').length <= 3);
  const isPlaceholder = (text: string): boolean =>
    saysLoading(text) || (text.length <= SHORT_TEXT && TRAILS_OFF.test(text));

  function ownTextOf(element: Element): string {
    let text = '';
    for (const child of tree.childrenOf(element)) if (child instanceof Text) text += child.data;
    return text.replace(/\s+/g, ' ').trim();
  }

  function looksBusy(element: Element): boolean {
    const isNamedSo =
      element.matches(BUSY) || BUSY_NAME.test(`${element.id} ${element.getAttribute('class')}`);
    if (!isNamedSo || element.localName === 'img' || tree.textOf(element).length > SHORT_TEXT) return false;
    return element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  }

  function survey(body: HTMLElement): Survey {
    const seen = { text: 0, media: false, gap: false, busy: false, trailsOff: false };
    const read = (element: Element): void => {
      const text = ownTextOf(element);
      seen.text += text.length;
      seen.busy ||= saysLoading(text);
      seen.trailsOff ||= isPlaceholder(text) && !element.matches('a, button, option');
    };

    read(body);
    tree.walk(body, (element) => {
      if (seen.text > AMPLE_TEXT) return false;
      if (element.matches(FURNITURE) || getComputedStyle(element).display === 'none') return false;
      read(element);
      seen.busy ||= looksBusy(element);
      seen.media ||= element.matches(MEDIA);
      seen.gap ||= element.matches(GAP) && !element.firstElementChild && tree.textOf(element) === '';
      return true;
    });

    return seen;
  }

  function lookOf(seen: Survey): Look {
    if (seen.text === 0 && !seen.media) return 'waiting';
    if (seen.text < SHORT_TEXT && seen.trailsOff) return 'waiting';
    if (seen.text < FULL_TEXT && seen.busy) return 'waiting';
    if (seen.text < THIN_TEXT) return 'thin';
    const hasGap = seen.text < FULL_TEXT && (seen.gap || seen.trailsOff);
    return seen.busy || hasGap ? 'thin' : 'full';
  }

  function appraise(): Look {
    const { body } = document;
    if (!body) return document instanceof XMLDocument ? 'full' : 'waiting';
    return getComputedStyle(body).display === 'none' ? 'waiting' : lookOf(survey(body));
  }

  return { appraise, isPlaceholder: saysLoading };
}
