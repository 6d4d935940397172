// A year of reviews of a restaurant whose service has lately slowed, and a few of a guest house.
import type { GannetClient, IssueTransition } from '../../../src/client/index.js';
import { HOSTILE } from './shop.js';

const DAY_MS = 86_400_000;

type Said = [stars: number, text: string];

const USUAL: Said[] = [
  [5, 'The fish was delicious and the staff were very friendly.'],
  [4, 'Generous portions at a fair price. Parking was difficult.'],
  [5, 'Lovely atmosphere and a wonderful view of the harbour. We will definitely come back.'],
  [5, 'Excellent food, and our waitress was helpful and attentive.'],
  [3, 'The mussels were tasty, but the wine is overpriced.'],
  [5, 'Fresh bread, a great chowder and quick service.'],
  [4, 'Cosy and spotless inside. We came for a birthday lunch.'],
  [4, 'Good value for money. The music was too loud.'],
  [5, 'A warm welcome, and the crab was superb.'],
];

const DIRTY: Said[] = [
  [2, 'Our table was dirty and sticky.'],
  [3, 'The food was good, but the floor was filthy.'],
];

const SLOW: Said[] = [
  [3, 'Great food but the service was slow.'],
  [2, 'The service is much slower than last year.'],
  [1, 'The service was terribly slow, and the soup was cold.'],
  [3, 'Friendly staff. Sadly the service was very slow at lunchtime.'],
  [2, 'Painfully slow service on a quiet Tuesday.'],
];

const LATEST = {
  rating: 2,
  text: 'We booked for my mother’s birthday. The scallops were delicious and the view is lovely, but the service was terribly slow. The bill was a surprise.',
  reply: 'We are sorry. A second cook starts next week.',
};

const dayOf = (daysAgo: number) => new Date(Date.now() - daysAgo * DAY_MS).toISOString().slice(0, 10);

/** One every `gap` days, going back from `first` to `last` days ago. */
function spread(said: Said[], first: number, last: number, gap: number) {
  return Array.from({ length: Math.floor((last - first) / gap) + 1 }, (_, turn) => {
    const [rating, text] = said[turn % said.length];
    const reply = turn % 4 === 2 ? 'Thank you for telling us.' : undefined;
    return { rating, text, reply, date: dayOf(first + turn * gap + (turn % 3)) };
  });
}

function collect(client: GannetClient, businessName: string, rows: object[]) {
  const text = rows.map((row, id) => JSON.stringify({ id: `r${id}`, ...row })).join('\n');
  const businessId = businessName.toLowerCase().replaceAll(' ', '-');
  return client.reviews({ name: `${businessId}.jsonl`, text }, { businessId, businessName });
}

export async function addReviews(client: GannetClient) {
  await collect(client, 'Harbour Kitchen', [
    { ...LATEST, date: dayOf(1) },
    ...spread(USUAL, 3, 350, 4),
    ...spread(SLOW, 4, 78, 5),
    ...spread(SLOW, 130, 330, 95),
    ...spread(DIRTY, 100, 200, 11),
  ]);
  await collect(client, 'Quayside Rooms', [
    {
      rating: 1,
      author: HOSTILE,
      title: HOSTILE,
      text: `The bed was uncomfortable. ${HOSTILE}`,
      date: dayOf(2),
    },
    { rating: 5, date: dayOf(9) },
    { rating: 5, text: 'Das Zimmer war sehr sauber und das Frühstück war wunderbar.', date: dayOf(20) },
  ]);
  const { issues } = client.urt;
  const advance = async (primary_code: string, ...more: IssueTransition[]) => {
    const [{ issue_id }] = await issues.list({ business_id: 'harbour-kitchen', primary_code }).all();
    await issues.transition(issue_id, { to_state: 'ACKNOWLEDGED' });
    for (const transition of more) await issues.transition(issue_id, transition);
  };
  await advance('J1.02', { to_state: 'IN_PROGRESS', notes: 'Timing the pass at lunch this week.' });
  const resolution = {
    resolution_type: 'training',
    resolution_summary: 'Tables are wiped between sittings.',
  } as const;
  await advance('E1', { to_state: 'IN_PROGRESS' }, { to_state: 'RESOLVED', resolution });
}
