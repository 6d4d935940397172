export const DEFAULT_STEP_TIMEOUT_MS = 30_000;
export const DEFAULT_RUN_TIMEOUT_MS = 600_000;
/** The longest time-out or pause that a file may ask for. */
export const MAX_DURATION_MS = 86_400_000;

/** Steps that one run may carry out, loops included. */
export const DEFAULT_MAX_STEPS = 10_000;
export const MAX_STEPS = 1_000_000;
export const MAX_STEPS_IN_LIST = 2000;
export const MAX_ATTEMPTS = 20;

export const MAX_SELECTOR_LENGTH = 5000;
export const MAX_PAGES = 1000;
/** The size of a run's `data`, as JSON. */
export const MAX_DATA_BYTES = 50_000_000;
export const MAX_FILE_BYTES = 100_000_000;
/** Files beyond this total need a folder or a sink. */
export const MAX_MEMORY_ARTIFACT_BYTES = 100_000_000;

/** How long a person or a handler gets for the challenge of a `solveCaptcha` step. */
export const DEFAULT_HANDOVER_TIMEOUT_MS = 120_000;
