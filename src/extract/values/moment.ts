export type DatePrecision = 'second' | 'minute' | 'hour' | 'day' | 'week' | 'month' | 'year';
