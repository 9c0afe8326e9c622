/** Seeded runs of a lending desk, by day and by minute, against the model. */
import { afterAll, describe, expect, test } from 'vitest';
import { seeded } from '../../../bench/seeded.js';
import { verifyLibrary } from '../../../runtime/library/verifying.js';
import { meet, Shelf, type Hire } from './shelf-model.js';
import { stopCluster, stores } from './stores.js';

afterAll(stopCluster);

const start = Date.parse('2031-03-03T00:00Z');

/** A step is a day, or 700 minutes. Either way a run crosses several sheets of the chart. */
const scales = [
  { type: 'date', minutes: 1440, length: 10, endOffset: 0 },
  { type: 'datetime', minutes: 700, length: 16, endOffset: 1 },
];

function definition(type: string): string {
  return `system Shelf
    calendar Always #1 { open Mon..Sun }
    file Gear #1 {
      header { key #1 model : number(1)  #10 units : number(1) }
      detail Hire {
        key #6 ref : number(5) auto
        #50 unit : number(1)  #51 first : ${type}  #52 last : ${type}  #53 away : flag  #54 named : flag
      }
      schedule { copies = units, copy = unit, from = first, until = last, out = away, pinned = named  rearrange }
    }
    transaction Hire @1-1 on Gear {
      input model / first / last / unit?
      let gear = find Gear[model] else refuse "none"
      let hire = reserve gear { unit } from first to last using Always else refuse "{whyNot}"
      output { hire.ref, hire.unit }
    }
    transaction List @1-2 on Gear {
      input model
      let gear = find Gear[model] else refuse "none"
      for hire in gear.Hire {
        output { hire.ref, hire.unit, hire.first, hire.last, hire.away, hire.named, risk = hire is at risk }
      }
    }
    transaction Free @1-3 on Gear {
      input model / first / last
      let gear = find Gear[model] else refuse "none"
      for range in free gear from first to last using Always { output { range.first, range.last } }
    }`;
}

const between = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

describe.each(stores)('on $name', ({ name, open, isMissing }) => {
  test.skipIf(isMissing).each(scales)('a desk that books by $type agrees with the model', async (scale) => {
    const written = (step: number) =>
      new Date(start + step * scale.minutes * 60_000).toISOString().slice(0, scale.length);
    const stepOf = (text: string) =>
      (Date.parse(text.length > 10 ? `${text}Z` : text) - start) / 60_000 / scale.minutes;
    const dates = (first: number, last: number) => ({ first: written(first), last: written(last + scale.endOffset) });
    const steps = (row: any) => ({ ...row, first: stepOf(row.first), last: stepOf(row.last) - scale.endOffset });
    const seen = new Map<string, number>();
    const note = (what: string) => seen.set(what, (seen.get(what) ?? 0) + 1);
    let now = 0;
    const { library, run } = await open(definition(scale.type), () => written(now));

    for (let model = 1; model <= (name === 'blocks' ? 9 : 2); model++) {
      const below = seeded(1000 * model + 14);
      const hasPins = model % 2 === 0;
      let units = 3;
      let hires: Hire[] = [];
      await run(['Gear.add', { model, units }]);

      for (let turn = 0; turn < 250; turn++) {
        if (below(7) === 0) now++;
        const shelf = new Shelf(hires, units, now);
        // With pins about, a claim may need more than its share of the count, so only a grant can be judged.
        const isExact = shelf.atRisk.length === 0 || !hires.some((hire) => hire.named && hire.last >= now);
        const pick = (some: Hire[]): Hire | undefined => some[below(some.length || 1)];
        let subject: Hire | undefined;
        const attempt = async (what: string, request: string, inputs: object, expected: boolean) => {
          const [answer] = await run([request, { model, ...(subject && { ref: subject.ref }), ...inputs }]);
          const context = JSON.stringify({ what, inputs, subject, now, units, hires, answer });
          if (isExact || answer.ok) expect(answer.ok, context).toBe(expected);
          note(`${what} ${answer.ok}`);
          return answer;
        };
        const first = now + below(8);
        const wish = { first, last: first + below(4) };
        const action = below(20);

        if (action < 7) {
          const unit = hasPins && below(4) === 0 ? 1 + below(units) : undefined;
          const expected = shelf.leavesClaims(between(wish.first, wish.last)) && shelf.fits([{ ...wish, unit }]);
          const [free] = await run(['Free', { model, ...dates(now, now + 12) }]);
          const answer = await attempt(
            unit ? 'pin' : 'reserve',
            'Hire',
            { ...dates(wish.first, wish.last), ...(unit && { unit }) },
            expected,
          );
          if (!unit && isExact) {
            const isListed = free.rows
              .map(steps)
              .some((range: Hire) => range.first <= wish.first && wish.last <= range.last);
            expect(isListed).toBe(answer.ok);
            if (answer.ok && shelf.lowestFree(wish)) expect(answer.rows[0].unit).toBe(shelf.lowestFree(wish));
          }
        } else if (action < 11) {
          subject = pick(hires.filter((hire) => !hire.away && hire.first <= now && now <= hire.last));
          if (!subject) continue;
          const wanted = subject.named ? subject : { first: now, last: subject.last };
          await attempt('collect', 'Gear.Hire.change', { away: true }, shelf.without(subject.ref).fits([wanted]));
        } else if (action < 14) {
          subject = pick(hires.filter((hire) => hire.away || hire.last >= now));
          if (!subject) continue;
          const { unit, away, named, last: was } = subject;
          const last = Math.max(was, now) + 1 + below(2);
          const others = shelf.without(subject.ref);
          const missed = others.hires.filter((hire) => away && hire.unit === unit && hire.first > was);
          const wanted = { first: subject.first, last, unit: away || named ? unit : undefined };
          const expected = others.leavesClaims(between(was + 1, last)) && others.fits([wanted], missed);
          await attempt('extend', 'Gear.Hire.change', { last: dates(0, last).last }, expected);
        } else if (action < 17) {
          subject = pick(hires.filter((hire) => hire.away && (hire.last < now || below(3) === 0)));
          if (!subject) continue;
          const back = { away: false, last: dates(0, Math.min(subject.last, now)).last };
          await attempt(subject.last < now ? 'return late' : 'return', 'Gear.Hire.change', back, true);
        } else if (action < 19) {
          subject = pick(hires.filter((hire) => !hire.away && hire.last >= now));
          if (subject) await attempt('cancel', 'Gear.Hire.delete', {}, true);
        } else {
          const wanted = 2 + below(3);
          const fewer = new Shelf(hires, wanted, now);
          const stranded = hires.filter((hire) => hire.unit > wanted && (hire.away || hire.last >= now));
          const leavesClaims = stranded.every((hire) =>
            fewer.without(hire.ref).leavesClaims(between(hire.first, hire.last)),
          );
          const expected = wanted >= units || (!stranded.some((hire) => hire.away) && leavesClaims && fewer.fits([]));
          if ((await attempt(wanted < units ? 'lower' : 'raise', 'Gear.change', { units: wanted }, expected)).ok)
            units = wanted;
        }

        const [{ rows }] = await run(['List', { model }]);
        const after = new Shelf(rows.map(steps), units, now);
        expect(rows.filter((row: any) => row.risk).map((row: any) => row.ref)).toEqual(
          after.atRisk.map(({ ref }) => ref),
        );
        if (after.atRisk.length > 0) note('at risk');
        for (const hire of after.hires) {
          const sharing = after.hires.filter((other) => other !== hire && other.unit === hire.unit);
          const was = hires.find(({ ref }) => ref === hire.ref);
          const hasNewUnit = was?.unit !== hire.unit;
          const hasNewDates = was !== undefined && (was.first !== hire.first || was.last !== hire.last);
          const faults = {
            clash: sharing.some((other) => meet(other, hire)),
            outTwice: hire.away && sharing.some((other) => other.away),
            overduePromised: hasNewUnit && after.atRisk.includes(hire),
            noSuchUnit: hire.unit > units && (hire.away || hire.last >= now),
            fixedMoved: hasNewUnit && (was?.away || was?.named),
            datesChanged: hasNewDates && hire.ref !== subject?.ref,
          };
          if (Object.values(faults).some(Boolean)) expect.fail(JSON.stringify({ faults, hire, now, hires }));
          if (was && hasNewUnit) note('moved');
        }
        hires = after.hires;
      }
    }
    expect((await verifyLibrary(library)).faults).toEqual([]);
    const outcomes = ['reserve', 'extend', 'pin', 'lower', 'collect'].flatMap((what) => [
      `${what} true`,
      `${what} false`,
    ]);
    const wanted =
      name === 'blocks' ? [...outcomes, 'return late true', 'at risk', 'moved'] : ['reserve true', 'moved'];
    expect(wanted.filter((what) => !seen.has(what))).toEqual([]);
  });
});
