import { daily } from './shortcuts.js';

/** Seconds east of Greenwich at an instant, which is in seconds since 1970. */
type Offsets = (instant: number) => number;

export const DAY = 86_400;

/** Intl is slow, so it is asked once for each day, and then for the second at which the clocks change. */
function cached(ask: Offsets): Offsets {
  const atStart = daily((day: number) => ask(day * DAY));
  const changeIn = daily((day: number) => {
    let [early, late] = [day * DAY, (day + 1) * DAY];
    // No zone has changed its clocks twice in a day.
    if (atStart(day) === atStart(day + 1)) return late;
    while (late - early > 1) {
      const middle = Math.floor((early + late) / 2);
      if (ask(middle) === atStart(day)) early = middle;
      else late = middle;
    }
    return late;
  });
  return (instant) => {
    const day = Math.floor(instant / DAY);
    return atStart(instant < changeIn(day) ? day : day + 1);
  };
}

/** Undefined unless `name` is in the IANA database. */
export function zoneOffsets(name: string): Offsets | undefined {
  // Intl also takes abbreviations, by which BST is Bangladesh and EST has no summer, and in some versions offsets.
  if (/^(?!UTC|GMT|[CEW]ET)[a-z]{3}$|^[^a-z]/i.test(name)) return undefined;
  let formatter: Intl.DateTimeFormat;
  try {
    formatter = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  return cached((instant) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(formatter.format(instant * 1000)) ?? [];
    const size = 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
    return sign === '+' ? size : 0 - size;
  });
}

/** The instants at which the zone's clocks showed `clock`: none if it was skipped, and two if it was repeated. */
export function instantsOf(clock: number, offsetAt: Offsets): number[] {
  const [before, after] = [offsetAt(clock - DAY), offsetAt(clock + DAY)];
  if (before === after) return [clock - before];
  return [clock - before, clock - after].filter((instant) => instant + offsetAt(instant) === clock);
}
