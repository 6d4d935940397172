import { describe, expect, it } from 'vitest';
import { loadTaxonomy } from '../../taxonomy/index.js';
import { OfflineReader } from './reader.js';

const reader = new OfflineReader(await loadTaxonomy());
const findingsOf = (text) => reader.read(text).findings;
const pointsOf = (text) =>
  findingsOf(text)
    .map(({ codes, valence }) => `${codes.join('+')} ${valence}`)
    .join(', ');

describe('the offline reader', () => {
  it.each([
    [
      'Excellent service, very professional staff. The wait time could be improved.',
      'P3.01 V+, P2.03 V+, J1.01 V-',
    ],
    ['Great food and service.', 'O2.01+P3.01 V+'],
    ['The staff were friendly and helpful.', 'P1.01+P3.02 V+'],
    ['The room was cold. The soup was cold. The waiter was cold.', 'E3.02 V-, O2.03 V-, P1.01 V-'],
    ['The app is slow. Delivery is slow.', 'E2.02 V-, J1.02 V-'],
    ['It took them six weeks to resolve my complaint.', 'J4.03 V-'],
    ['I slipped on the wet floor.', 'E4.01 V-'],
    ["The wifi didn't work.", 'E2.05 V-'],
    ['The electrician never showed up.', 'J3.03 V-'],
    ['We came for a birthday. The steak was perfect.', 'O2.01 V+'],
    ['Pizza was good, service not so much.', 'O2.01 V+, P3.01 V-'],
    ['The food was awful 🤮 Never again', 'O2.01 V-, R4.03 V-'],
    ['room was clean staff were rude breakfast was cold', 'E1.01 V+, P1.02 V-, O2.03 V-'],
    ['delicous food and frendly staff, definately reccomend', 'O2.01 V+, P1.01 V+, R4.02 V+'],
    ['Terible servise.', 'P3.01 V-'],
    ['The view was expansive.', 'E3.05 V0'],
    ['We were served in five minutes.', 'J1.02 V+'],
    ['The portions have shrunk.', 'O3.01 V-'],
  ])('splits and codes %j', (text, points) => expect(pointsOf(text)).toBe(points));

  it.each([
    ["I don't think the food is that great.", 'V-'],
    ['The staff werent rude at all.', 'V+'],
    ['The staff could not have been nicer.', 'V+'],
    ["I've never had a bad meal here.", 'V+'],
    ['Not only cheap.', 'V+'],
    ['I wish the staff were friendly.', 'V-'],
    ['The "fresh" fish.', 'V-'],
    ['Oh great, another hour in the queue.', 'V-'],
    ['The sauce was too sweet.', 'V-'],
    ['Amazingly bad.', 'V-'],
    ['We waited 45 minutes.', 'V-'],
    ['We waited only 20 minutes.', 'V+'],
    ['They have not fixed the slow service.', 'V-'],
    ['My kids keep asking when we can go back.', 'V+'],
    ['We have already booked for next summer.', 'V+'],
    ['The waiters were appealing.', 'V+'],
    ['The food was okay.', 'V0'],
    ['I rated it on Monday.', 'V0'],
  ])('takes %j as %s', (text, valence) => {
    expect([...new Set(findingsOf(text).map((finding) => finding.valence))]).toEqual([valence]);
  });

  it.each([
    'Service was much faster than last time.',
    'The service is no longer slow.',
    'They have fixed the slow service!',
    'The slow service has been fixed.',
    'The service used to be slow but now it is quick.',
    'Last time the service was slow, but today it was fast.',
    'Last time the service was slow. This time it was great.',
  ])('finds an improvement, and no complaint, in %j', (text) => {
    const said = findingsOf(text).map(
      ({ codes, valence, comparative }) => `${codes[0]} ${valence} ${comparative}`,
    );
    expect([...new Set(said)]).toEqual(['J1.02 V+ CR-B']);
  });

  it.each([
    ['The pizza used to be great.', { valence: 'V-', comparative: 'CR-W', temporal: 'TH' }],
    ['Service is still slow.', { comparative: 'CR-S' }],
    ['Better than the place next door.', { comparative: 'CR-N' }],
    ['The service was a bit slow.', { intensity: 'I1' }],
    ['The service was painfully slow.', { intensity: 'I3' }],
    ['Terrible.', { specificity: 'S1', actionability: 'A1' }],
    ['The food took 45 minutes to arrive.', { specificity: 'S3', actionability: 'A3', evidence: 'EI' }],
    ['Service has been slow lately.', { temporal: 'TR' }],
    ['We will be back.', { temporal: 'TF' }],
  ])('gives the dimensions of %j', (text, dimensions) =>
    expect(findingsOf(text)).toMatchObject([dimensions]),
  );

  it.each([
    ['Our server Maria was rude.', 'Maria', undefined],
    ['Dr. Patel was dismissive.', 'Dr Patel', undefined],
    ['Everyone was rude.', undefined, undefined],
    ['The BURGERS were cold.', 'burger', undefined],
    ['The pizza and the soup were cold.', undefined, undefined],
    ['Service was slow on the terrace for our pizza.', undefined, undefined],
    ['The toilets were filthy.', undefined, 'restroom'],
    ['Room 214 was filthy.', undefined, 'room 214'],
  ])('names only what is sure in %j', (text, entity_reference, location_reference) => {
    expect(findingsOf(text)).toMatchObject([{ entity_reference, location_reference }]);
  });

  it.each([
    ['It was slow even though we had booked.', 'It was slow'],
    ['The soup was cold (on both days).', 'The soup was cold (on both days)'],
  ])('ends the span of %j where its point ends', (text, words) => {
    const [{ start, end }] = findingsOf(text);
    expect(text.slice(start, end)).toBe(words);
  });

  it('is unsure of a complaint that it only suspects', () => {
    expect(findingsOf("We didn't have dessert.")[0].confidence).toBeLessThan(0.5);
  });

  it('takes no cause from one that is denied', () => {
    expect(findingsOf("Service was slow though it wasn't busy.")[0].causal_chain).toBeUndefined();
  });
});
