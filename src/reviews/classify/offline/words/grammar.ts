import { setOf } from './list.js';

/** Left out of phrases, so that "lost * booking" and "worth the trip" need no variants. */
export const DETERMINERS = setOf('a, an, the, my, our, your, their, his, her, its');

export const INTENSIFIERS =
  setOf(`very, really, so, extremely, incredibly, absolutely, totally, completely, utterly,
  truly, super, highly, terribly, awfully, horribly, ridiculously, insanely, unbelievably, exceptionally,
  amazingly, remarkably, seriously, thoroughly, painfully, shockingly, outrageously, wonderfully, deeply, most,
  such, much, way, far, simply, damn, absolute, total, complete, utter, unacceptably, disgustingly`);

/** Of those, the ones that make an opinion emphatic and not merely firm. */
export const isEmphatic = (word: string): boolean =>
  INTENSIFIERS.has(word) && word.endsWith('ly') && !['really', 'simply'].includes(word);

export const SOFTENERS =
  setOf(`slightly, somewhat, bit, little, tad, fairly, rather, kinda, sorta, mildly, touch,
  minor, occasionally, sometimes, relatively, mostly, pretty`);

/** May stand inside a phrase without breaking it. */
export const FILLERS = new Set([
  ...DETERMINERS,
  ...setOf(
    'even, ever, really, very, so, just, quite, also, actually, definitely, certainly, absolutely, any',
  ),
]);

export const NEGATORS =
  setOf(`not, no, never, nothing, none, neither, nor, without, hardly, barely, scarcely, nobody,
  rarely, seldom, lack, lacks, lacked, lacking, zero, least`);

/** A new clause starts at these, and usually takes the other side. */
export const CONTRASTS = setOf('but, however, although, though, yet, whereas, except, despite, nevertheless');

/** A new clause may start at these. */
export const JOINTS = setOf('and, &, because, while, plus, which');

export const COMPARATIVES =
  setOf(`better, worse, happier, nicer, friendlier, faster, quicker, slower, cleaner, dirtier,
  easier, harder, smoother, fresher, tastier, quieter, louder, noisier, cheaper, smaller, bigger, shorter, longer,
  ruder, higher, lower, poorer, kinder, more, less`);

/** Words that only look like a form of a shorter one. */
export const UNINFLECTED = new Set([
  ...INTENSIFIERS,
  ...SOFTENERS,
  ...setOf(`goods, news, hardly, lately, likely, largely, shortly, nearly, barely, cheaply, early, only, family, lowly,
    topping, toppings, dressing, lighting, evening, morning, during, setting, fined, cleaning, heating, trying,
    tried, tries, specials, specially, originally, clearly, pooled, booking, parking, this, was, has, does, yes,
    hopefully, honestly, finally, really, wells, issued, plainly, basically, relaxing, lights, sweets, bitters`),
]);

/** Common enough to show that a text is in English. Those that other languages share are left out. */
export const ENGLISH =
  setOf(`the, and, were, are, this, that, with, for, not, very, but, they, we, you, it, our, my,
  have, had, has, would, will, there, their, of, to, at, from, be, been, is, was, i, he, she, did, does, can, could,
  what, when, here, too, all, out, up, after, again, never, always, just, really, get, got, us, them, about, if,
  by, your, some, more, than, only, one, back, time, well, much, nothing, everything, everyone, everybody, nobody,
  someone, anyone, people, these, those, who, which, how, why, on, or, no, in, so, as, a, an, do, me`);

const markers = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** The commonest words of reviews in other languages that are written in Latin letters. */
export const OTHER_LANGUAGES: Record<string, ReadonlySet<string>> = {
  Spanish:
    markers(`el la los las es muy pero una un que y con para por del está estaba fue comida servicio bueno buena
    buen malo mala excelente lugar todo nada gracias atención recomendable pésimo lento de en lo se rico`),
  French:
    markers(`le la les est très mais une un que et avec pour des du était nous je pas bon bonne mauvais accueil
    trop merci tout rien bien sont ce au vraiment nourriture de délicieux lent déçu à`),
  German:
    markers(`der die das ist sehr aber eine ein und mit für nicht war wir ich gut gutes schlecht essen lecker
    freundlich leider alles nie wieder zu auch bedienung immer es den langsam toller`),
  Italian:
    markers(`il la le è molto ma una un che e con per non era buono buona ottimo ottima cibo servizio tutto
    di del della sono pessimo personale posto gentile lento consigliato`),
  Portuguese:
    markers(`o os é muito mas uma um que e com para não foi bom boa ótimo ótima comida atendimento tudo de
    da estava péssimo excelente lugar serviço recomendo`),
  Dutch:
    markers(`het de een en zeer heel maar met voor niet wij ik goed goede slecht eten lekker vriendelijk erg van
    zijn bediening te geen ook`),
};
