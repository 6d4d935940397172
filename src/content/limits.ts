/** Elements nested deeper than this become siblings, as in Chromium, so that recursion over a tree is safe. */
export const MAX_DEPTH = 512;
