export const MAX_COOKIES = 5000;
/** Of a name and its value together. Browsers take no more. */
export const MAX_COOKIE_LENGTH = 4096;
/** Of all the local storage that one jar holds. */
export const MAX_STORAGE_LENGTH = 5_000_000;
