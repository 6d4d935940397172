export type Changes = {
  /** When the page last did something that may lead to more content. */
  activeAt: number;
  /** Rises whenever content is added, as opposed to replaced. */
  growth: number;
  /** Takes in the changes that the browser has not reported yet. */
  flush(): void;
  touch(): void;
};

/** Watches the content. Attributes are left out, and so are clocks and tickers, which rewrite one place again and again. */
export function watchChanges(): Changes {
  const REWRITES_OF_A_TICKER = 2;
  const places = new WeakMap<Node, { rewrites: number; size: number; peak: number }>();
  const observer = new MutationObserver(note);
  const observe = (root: Node): void =>
    observer.observe(root, {
      subtree: true,
      childList: true,
      characterData: true,
      characterDataOldValue: true,
    });

  const lettersIn = (text: string | null): number => text?.replace(/[\d\s.,:]+/g, '').length ?? 0;
  function sizeOf(nodes: NodeList): number {
    let size = 0;
    for (const node of nodes) size += lettersIn(node.textContent) + (node instanceof Element ? 1 : 0);
    return size;
  }

  function gainOf({ type, target, oldValue, addedNodes, removedNodes }: MutationRecord): number {
    if (type === 'characterData') return lettersIn(target.textContent) - lettersIn(oldValue);
    return sizeOf(addedNodes) - sizeOf(removedNodes);
  }

  function note(records: MutationRecord[]): void {
    const gains = new Map<Node, number>();
    for (const record of records) gains.set(record.target, (gains.get(record.target) ?? 0) + gainOf(record));
    for (const [node, gain] of gains) {
      const place = places.get(node) ?? { rewrites: 0, size: 0, peak: 0 };
      places.set(node, place);
      place.size += gain;
      if (place.size > place.peak) changes.growth++;
      if (place.size > place.peak || ++place.rewrites <= REWRITES_OF_A_TICKER) changes.touch();
      place.peak = Math.max(place.peak, place.size);
    }
  }

  const now = performance.now.bind(performance);
  const changes: Changes = {
    activeAt: 0,
    growth: 0,
    flush(): void {
      const records = observer.takeRecords();
      if (records.length > 0) note(records);
    },
    touch(): void {
      changes.activeAt = now();
    },
  };

  Element.prototype.attachShadow = new Proxy(Element.prototype.attachShadow, {
    apply(attach, host, args) {
      const root: ShadowRoot = Reflect.apply(attach, host, args);
      observe(root);
      return root;
    },
  });
  // The parser's own work is large, and is waited for anyway.
  const start = (): void => {
    observe(document);
    changes.touch();
  };
  if (document.readyState === 'loading') document.addEventListener('readystatechange', start);
  else start();
  return changes;
}
