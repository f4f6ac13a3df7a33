// Reads a time from a few digits. All times here are the log's wall clock, written as ISO without an offset.

import { clock, t } from "../words.js";

const [SECOND, MINUTE, DAY] = [1000, 60_000, 86_400_000];
const milliseconds = (iso) => Date.parse(`${iso.match(/^[^T]*T\d\d:\d\d(:\d\d)?/)[0]}Z`);
const spelled = (time, length = 19) => new Date(time).toISOString().slice(0, length);

/** `101432` and `1014` are times of day. `35` is the nearest such second to the time `last`, or the one `before` it. */
export function typedTime(text, { since, until }, last, { before } = {}) {
  if (/^\d{4}-\d\d-\d\d[T ]\d\d:\d\d/.test(text)) return text.replace(" ", "T"); // the server checks it
  const [, hours, minutes, seconds] = text.match(/^(\d\d?)[:. ]?([0-5]\d)(?:[:. ]?([0-5]\d))?$/) ?? [];
  const [start, end] = [since, until].map(milliseconds);
  let times = [];
  if (/^[0-5]?\d$/.test(text) && last) {
    const near = milliseconds(last) - text * SECOND;
    times = [(before ? Math.floor : Math.round)(near / MINUTE) * MINUTE + text * SECOND];
  } else if (hours < 24) {
    const first = start - (start % DAY) + (hours * 60 + Number(minutes)) * MINUTE + (seconds ?? 0) * SECOND;
    for (let time = first; time <= end + DAY; time += DAY) times.push(time);
  } else {
    throw new Error(t("Type the time like 101432 for 10:14:32."));
  }
  const rounded = Boolean(hours) && !seconds;
  times = times.filter((time) => time >= start - (rounded ? MINUTE - SECOND : 0) && time <= end);
  if (times.length === 1) return spelled(times[0], rounded ? 16 : 19);
  throw new Error(times.length
    ? t("That time occurs on several days of this incident. Type it like {example}.", { example: spelled(times[0]) })
    : t("That lies outside this unit's part in the incident, {since} to {until}.", { since: clock(since), until: clock(until) }));
}

/** Also of a time without seconds. */
export const clockOf = (iso) => iso.match(/T(\d\d:\d\d(:\d\d)?)/)[1];
export const byTime = (one, other) => milliseconds(one.time) - milliseconds(other.time);
