/** The model's answers that a recipe is first learned from, and the further ones that it must then match. */
export const SAMPLES_NEEDED = 3;
export const CHECKS_NEEDED = 2;
export const MAX_SAMPLES = 5;
/** After this many recipes that failed their checks, the fields at fault stay with the model. */
export const MAX_LESSONS = 4;
/** The pages between spot checks. The gap triples with each check that passes. */
export const FIRST_SPOT_GAP = 40;
export const MAX_SPOT_GAP = 250;
/** Pages whose layouts are this alike are taken for one template. */
export const SAME_TEMPLATE = 0.6;
/** A page that is this much less like its template than any that the model has seen is checked. */
export const UNFAMILIAR_BY = 0.15;
/** Of one job. Those that are still being learned give way to new ones. */
export const MAX_TEMPLATES = 100;
/** A page may wait for others' answers, so its work with the model may take this many times `timeoutMs`. */
export const MODEL_TIME_FACTOR = 10;
/** How much of a page's main content the model sees to say whether a crawl keeps it. */
export const KEEP_TOKENS = 1500;
