import type { Tree } from './tree.js';

export type Consent = {
  isDialog(element: Element): boolean;
  /** Takes the dialogs off the screen and undoes what they did to the page. It clicks nothing, so no consent is given. */
  hideDialogs(): void;
};

export function consentHandler(tree: Tree): Consent {
  const VENDORS =
    '#onetrust-consent-sdk, #CybotCookiebotDialog, #CybotCookiebotDialogBodyUnderlay, #usercentrics-root, #usercentrics-cmp-ui, #didomi-host, #qc-cmp2-container, #truste-consent-track, #cmpbox, #cmpbox2, #cmpwrapper, #iubenda-cs-banner, #BorlabsCookieBox, [id^=sp_message_container], .fc-consent-root, .osano-cm-window, .cky-consent-container, .cky-overlay, .cc-window';
  const TOPIC =
    /cookie|consent|gdpr|dsgvo|rgpd|your privacy|privacy (?:choices|preferences|settings)|einwillig|privatsphäre|vie privée|traceurs|ciasteczk|eväste|çerez|kakor|sütik|куки|クッキー|쿠키/i;
  const CHOICE =
    /accept|agree|allow|reject|declin|got it|\bok(?:ay)?\b|understand|manage|settings|akzept|zustimm|ablehn|einverstanden|refus|acept|aceit|accett|akkoord|akcept|zgadzam|godkänn|hyväksy|kabul|приня|соглас|同意|接受|동의|허용/i;
  const CONTROL = 'button, a, input, [role=button], [onclick]';
  const MAX_TEXT = 6000;

  const hide = (element: Element): void => {
    if (element instanceof HTMLDialogElement) element.close();
    if (element instanceof HTMLElement) element.style.setProperty('display', 'none', 'important');
  };

  function isConsent(overlay: Element): boolean {
    const text = tree.textOf(overlay);
    // An application's shell may be fixed too, and may well mention cookies.
    if (text.length > MAX_TEXT || overlay.matches('main') || overlay.querySelector('main, article, nav'))
      return false;
    const frame = overlay.matches('iframe') ? overlay : overlay.querySelector('iframe');
    const names = [
      overlay.id,
      overlay.className,
      overlay.ariaLabel,
      frame?.title,
      frame?.getAttribute('src'),
    ];
    if (
      /consent|gdpr|cookie.?(?:banner|bar|notice|wall|law|modal|popup|dialog|overlay)/i.test(names.join(' '))
    )
      return true;
    if (!TOPIC.test(text)) return false;
    let offersChoice = false;
    let asksForText = false;
    tree.walk(overlay, (element) => {
      offersChoice ||=
        element.matches(CONTROL) &&
        CHOICE.test(tree.textOf(element) || (element.getAttribute('value') ?? ''));
      asksForText ||= element.matches('textarea, input:is([type=password], [type=email], [type=text])');
      return true;
    });
    return offersChoice && !asksForText;
  }

  function isBackdrop(overlay: Element): boolean {
    const { width, height } = overlay.getBoundingClientRect();
    const coversPage = width >= innerWidth * 0.9 && height >= innerHeight * 0.9;
    const isBehind = Number(getComputedStyle(overlay).zIndex) < 0;
    const isPicture =
      overlay.matches('canvas, video, iframe, img') || overlay.querySelector('canvas, video, iframe, img');
    return coversPage && !isBehind && !isPicture && tree.textOf(overlay) === '';
  }

  function unlockScrolling(body: HTMLElement): void {
    for (const root of [document.documentElement, body]) {
      const { overflowY, position } = getComputedStyle(root);
      if (overflowY === 'hidden') root.style.setProperty('overflow', 'visible', 'important');
      if (position === 'fixed') root.style.setProperty('position', 'static', 'important');
    }
  }

  function uncover(body: HTMLElement): void {
    for (const part of body.querySelectorAll<HTMLElement>(':scope > *, :scope > * > *, main')) {
      if (!part.checkVisibility?.() || (part.textContent ?? '').trim().length < 20) continue;
      if (part.ariaHidden === 'true') part.removeAttribute('aria-hidden');
      part.inert = false;
      if (getComputedStyle(part).filter.includes('blur'))
        part.style.setProperty('filter', 'none', 'important');
    }
  }

  function isDialog(element: Element): boolean {
    const floats =
      /fixed|sticky/.test(getComputedStyle(element).position) || element.matches('dialog, [role$=dialog]');
    return element.matches(VENDORS) || (floats && isConsent(element));
  }

  function hideDialogs(): void {
    const { body } = document;
    if (!body) return;
    const dialogs: Element[] = [];
    const others: Element[] = [];
    tree.walk(body, (element) => {
      const { display, position } = getComputedStyle(element);
      if (display === 'none') return false;
      if (isDialog(element)) dialogs.push(element);
      else if (position === 'fixed') others.push(element);
      return dialogs.at(-1) !== element;
    });
    if (dialogs.length === 0) return;
    for (const dialog of dialogs) hide(dialog);
    for (const backdrop of others.filter(isBackdrop)) hide(backdrop);
    unlockScrolling(body);
    uncover(body);
  }

  return { isDialog, hideDialogs };
}
