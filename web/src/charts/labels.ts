const hour = new Intl.DateTimeFormat(undefined, { hour: 'numeric', minute: '2-digit' });
const day = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric', timeZone: 'UTC' });
const fullDay = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeZone: 'UTC' });
const month = new Intl.DateTimeFormat(undefined, { month: 'short', year: 'numeric', timeZone: 'UTC' });

export const hourLabel = (iso: string): string => hour.format(new Date(iso));

/** The server's days are those of UTC. */
export const dayLabel = (iso: string): string => day.format(new Date(iso));
export const fullDayLabel = (iso: string): string => fullDay.format(new Date(iso));
export const monthLabel = (iso: string): string => month.format(new Date(iso));
