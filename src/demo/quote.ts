import { page, type Routes } from './page.js';

const MONTHLY_PRICES = { Basic: 32, Full: 50 };

const step = (body: string): string =>
  page({
    title: 'Boat cover | Skerry Point',
    description: 'A quote in two steps.',
    body: `<h1>Boat cover</h1>${body}`,
  });

const BOAT = step(`<form action="/quote/skipper">
  <label>Hull number <input name="hull" required></label>
  <label>First registered <input name="registered" placeholder="MM.YYYY" required></label>
  <button>Continue</button>
</form>`);

const SKIPPER = step(`<form action="/quote/prices">
  <label>Date of birth <input name="born" type="date" required></label>
  <label>Mooring <select name="mooring"><option>Buoy<option>Marina</select></label>
  <label><input type="checkbox" name="second"> A second skipper</label>
  <button>Get quote</button>
</form>`);

function prices(answers: URLSearchParams): string {
  const extra = (answers.has('second') ? 8 : 0) - (answers.get('mooring') === 'Marina' ? 3 : 0);
  const tiers = Object.entries(MONTHLY_PRICES).map(
    ([name, price]) => `<section class="tier"><h2>${name}</h2><p>EUR ${price + extra}.00 a month</section>`,
  );
  return step(tiers.join(''));
}

export const quoteRoutes: Routes = {
  '/quote': () => BOAT,
  '/quote/skipper': () => SKIPPER,
  '/quote/prices': prices,
};
