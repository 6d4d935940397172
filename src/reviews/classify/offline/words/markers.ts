/** Phrases that place a point in time, compare it with an earlier one, or ask for a change. */
export const MARKERS = {
  suggestion: 'should, need, please, ought to, could use, could do with, would help, wish, must fix',
  future: 'will, next time, going to, never again, hope, look forward, can not wait, in future, be back',
  history: `for years, for # years, over years, for decades, always, used to, every time, every visit,
    years ago, for months, since day one`,
  recent: `lately, recently, these days, last few, past few, last couple, past couple, last # times,
    last # visits, second time, third time, twice now, anymore, any more, keeps, since * update`,
  before: `than before, than last, than * last time, than * last visit, than * used to, than previous,
    than it was, than ever, than usual, used to, unlike last, no longer, anymore, any more, this time, compared to last, compared to before,
    since * last visit, since * update, since * renovation, since * refurbishment, since * changed, since new,
    not what it was`,
  earlier: 'last time, last visit, previously, in past',
  nowadays:
    'now, these days, lately, recently, getting, gotten, got better, got worse, become, became, since, today',
  improved: `improved, improving, sped up, speeded up, no more, been solved, been resolved, they fixed, thing of past, big improvement, huge improvement, real improvement, vast improvement,
    great improvement, what improvement, stepped up, turned * around, finally fixed, have fixed, has been fixed,
    is fixed, now fixed, back on form, back on track, back to normal, come long way`,
  worsened: `downhill, declined, decline, deteriorated, worsened, slipping, has slipped, have slipped,
    gone down, going down, gone up, went up, has dropped, have dropped, shrunk, lost * touch`,
  unchanged: `as always, as usual, as ever, same as, just as * as last, just as * as before, yet again,
    once again, nothing has changed, nothing changed, no improvement, not improved, no better, not changed,
    same problem, same issue, same old`,
  persisting: 'still, again',
};

export type Marker = keyof typeof MARKERS;
