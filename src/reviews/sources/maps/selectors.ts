// All that Gannet knows of Google Maps' markup. When Google changes it, this is the file to mend.
// Each list is tried in order. A `jsaction` holds a number that changes, so only its ending is matched.

export const CONSENT = {
  /** Refusing comes first, and is the form's first button. A dialog may lie over the listing. */
  certain: [
    'form[action*="consent.google"] :is(button, [type=submit])',
    '[role=dialog] button[aria-label*="Reject" i]',
    '[role=dialog] button[aria-label*="Accept" i]',
    'button[jsname="hZCF7e"]',
    'button[data-mdc-dialog-action="accept"]',
  ],
  /** Used only where no listing shows. */
  likely: [
    'button[aria-label*="Reject" i]',
    'form[action*="consent" i] button',
    'button[aria-label*="Accept" i]',
  ],
};

/** Signs that a listing has loaded. */
export const PLACE = ['h1.DUwDvf', 'div.jftiEf'];

export const HEADER = {
  name: ['h1.DUwDvf', 'div[role=main]:not(:has([role=feed])) h1'],
  /** The reviews pane has no heading, but bears the name as its label. */
  labelledPanel: ['div[role=main][aria-label]'],
  score: ['div.F7nice'],
  average: ['.jANrlb .fontDisplayLarge'],
  total: ['.HHrUdb span', '.HHrUdb', '.jANrlb .fontBodySmall'],
  histogramRows: ['.PPCwl tr.BHOKXe[aria-label]', 'tr[role=img][aria-label]'],
  address: ['[data-item-id=address] .Io6YTe', '[data-item-id=address]'],
  category: ['button.DkEaL', '[jsaction$=".category"]'],
  phone: ['a[href^="tel:"]', '[data-item-id^="phone:tel:"]'],
  website: ['a[data-item-id=authority]'],
};

export const CONTROLS = {
  tab: '[role=tab]',
  /** Opens the reviews in any language. */
  moreReviews: ['[jsaction*="reviewChart.moreReviews"]', '[jsaction$=".moreReviews"]'],
  sort: ['button.HQzyZ[aria-haspopup=true]'],
  /** "Write a review" looks the same, so only its words tell the sort button. */
  anyButton: 'button:not([role=tab], [role=radio], [data-review-id] *)',
  anyLink: 'a[href]:not([data-review-id] *)',
  newest: ['#action-menu [role=menuitemradio][data-index="1"]', '[role=menuitemradio][data-index="1"]'],
  menuItem: '[role=menuitemradio]',
  searchResults: ['div[role=feed] a[href*="/maps/place/"]', 'a.hfpxzc'],
  signIn: ['a[href*="ServiceLogin"]'],
  signInDialog: ['[role=dialog] a[href*="ServiceLogin"]', '[role=dialog] a[href*="accounts.google."]'],
};

export const CARD = {
  /** The id is repeated on an inner div and on buttons, and on quotes that are no reviews. */
  root: 'div.jftiEf[data-review-id], div[data-review-id]:not([data-review-id] *, .tBizfc, .tBizfc *):has([role=img])',
  expand:
    'button.w8nwRe.kyuRq, button[jsaction*="expandReview"], button[jsaction*="expandOwnerResponse"], button[aria-label="See more"]',
  author: ['.d4r55'],
  profile: ['button.al6Kxe[data-href]', '[data-href*="/maps/contrib/"]', 'a[href*="/maps/contrib/"]'],
  credentials: ['.RfnDt'],
  stars: ['span.kvMYJc[role=img]', 'span[role=img][aria-label]'],
  filledStar: ['.hCCjke.elGi1d'],
  score: ['span.fzvQIb'],
  date: ['span.rsqaWe', 'span.xRkPPb'],
  /** The owner's reply has the same class as the review's text. */
  text: ['.MyEned span.wiI7pd:not(.CDe7pd *)', '.wiI7pd:not(.CDe7pd *, .PBK6be *)'],
  language: ['.MyEned[lang]:not(.CDe7pd *)'],
  subRating: ['.PBK6be'],
  photo: ['button.Tya61d[data-photo-index]', '.KtCyie button[style]'],
  replyText: ['.CDe7pd .wiI7pd'],
  replyDate: ['.CDe7pd span.DZSIDd'],
};

/** Labels are translated. These cover some thirty languages; `moreReviews` and `sort` need none. */
export const WORDS = {
  reviews:
    /review|rezension|bewertung|\bavis\b|reseña|opini|recens|recenz|avaliaç|críticas|comentários|ulasan|отзыв|відгук|yorum|anmeldelse|omtale|arvostelu|vélemény|αξιολογ|κριτικ|مراجع|تعليق|ביקור|समीक्ष|รีวิว|đánh giá|クチコミ|口コミ|评价|評論|评论|리뷰/i,
  moreReviews:
    /^(?:more reviews|(?:weitere|mehr) rezensionen|plus d.avis|más (?:reseñas|opiniones)|altre recensioni|mais avaliações|ulasan lainnya)/i,
  sort: /^(?:sort|sortier|trier|ordenar|ordina|classificar|urutkan|sırala|сортир|упорядоч|seřadit|lajittele|ταξινόμ|ترتيب|מיון|sắp xếp|จัดเรียง|並べ替え|排序|정렬)|sortieren$/i,
  newest:
    /newest|neueste|récents|recientes|recenti|recentes|nieuwste|terbaru|najnowsze|новые|en yeni|新しい順|最新|최신/i,
  photos: /photo|foto|фото|φωτο|zdję|bild|billed|kuva|fénykép|صور|תמונ|फ़ोटो|รูป|ảnh|写真|照片|相片|사진/i,
  localGuide:
    /guide|guía|guia|guida|οδηγ|эксперт|експерт|przewodnik|rehber|مرشد|ממליץ|ガイド|向导|嚮導|가이드/i,
  limitedView: /limited view|vue limitée|eingeschränkte Ansicht|vista limitada|vista limitata/i,
};

/** Where the page keeps its data, and the requests that bring more reviews. */
export const DATA = { state: 'APP_INITIALIZATION_STATE', request: /listugcposts/, prefix: ")]}'" };

/** In the HTML of a Maps page, whatever its address. */
export const SIGNS =
  /APP_INITIALIZATION_STATE|class=["'][^"']*\b(?:jftiEf|DUwDvf)\b|action=["'][^"']*consent\.google/;
