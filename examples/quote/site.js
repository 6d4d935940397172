// A two-page quote form to try form instructions on:
//   node examples/quote/site.js &
//   gannet run examples/quote/instructions.json --rows examples/quote/customers.csv
import { createServer } from 'node:http';

const MONTHLY_PRICES = { Basic: 32, Full: 50 };

const PAGES = {
  '/': () => `<form action="/driver">
    <label>Type number <input name="type" required></label>
    <label>First registered <input name="registered" placeholder="MM.YYYY" required></label>
    <button>Continue</button></form>`,

  '/driver': () => `<form action="/quote">
    <label>Date of birth <input name="born" type="date" required></label>
    <label>Parking <select name="parking"><option>Street<option>Garage</select></label>
    <label><input type="checkbox" name="second"> A second driver</label>
    <button>Get quote</button></form>`,

  '/quote': (answers) => {
    const extra = (answers.has('second') ? 8 : 0) - (answers.get('parking') === 'Garage' ? 3 : 0);
    return Object.entries(MONTHLY_PRICES)
      .map(
        ([name, price]) =>
          `<section class="tier"><h2>${name}</h2><p>EUR ${price + extra}.00 a month</section>`,
      )
      .join('');
  },
};

const server = createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url, 'http://localhost');
  const page = PAGES[pathname];
  response.writeHead(page ? 200 : 404, { 'content-type': 'text/html; charset=utf-8' });
  response.end(`<!doctype html><title>Car insurance</title>${page?.(searchParams) ?? 'Not found'}`);
});

server.listen(process.env.PORT ?? 4100, '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}/`),
);
