/** The spans that an issue shows. The rest are listed by page. */
export const MAX_SPANS_SHOWN = 100;
export const MAX_SPANS_LISTED = 1000;
export const MAX_SPANS_GIVEN = 1000;
export const MAX_CAUSAL_CODES = 16;

export const DEFAULT_VERIFICATION_DAYS = 60;

/** The issues that one look at the clocks takes on. */
export const ISSUES_PER_SWEEP = 100;
