import { page, type Routes } from './page.js';

const contact = (body: string): string =>
  page({
    title: 'Contact | Skerry Point',
    description: 'Write to the wardens.',
    body: `<h1>Contact</h1>${body}`,
  });

const FORM = contact(`<p>Tell the wardens what you saw, or ask about a visit.</p>
<form method="post" action="/contact/sent" enctype="multipart/form-data">
  <label>E-mail <input name="email" type="email" required></label>
  <fieldset>
    <legend>Topic</legend>
    <label><input name="topic" type="radio" value="sighting" checked> A sighting</label>
    <label><input name="topic" type="radio" value="visit"> A visit</label>
  </fieldset>
  <label>Message <textarea name="message"></textarea></label>
  <label>Attachment <input name="attachment" type="file"></label>
  <button id="send">Send</button>
</form>`);

const SENT = contact('<p class="thanks">Thank you. As this is a demo, nothing was kept.</p>');

export const contactRoutes: Routes = { '/contact': () => FORM, '/contact/sent': () => SENT };
