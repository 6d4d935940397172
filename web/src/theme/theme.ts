import { stored } from '../app/stored.js';

export type Theme = 'system' | 'light' | 'dark';

export const theme = stored<Theme>('gannet.theme');

/** Keeps the page in the chosen theme. With no choice, the style sheet follows the system. */
export function followTheme(): void {
  const apply = (): void => {
    document.documentElement.dataset.theme = theme.get() ?? 'system';
  };
  apply();
  theme.subscribe(apply);
}
