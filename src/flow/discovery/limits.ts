/** For each frame. */
export const MAX_CONTROLS = 300;
export const MAX_LINKS = 100;

export const MAX_FRAMES = 10;
export const MAX_FRAME_DEPTH = 3;
export const MAX_OPTIONS = 50;
export const MAX_TEXT_LENGTH = 120;
export const FRAME_TIMEOUT_MS = 10_000;
