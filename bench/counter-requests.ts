/** A lending counter: its definition, and check-outs and returns for it as JSON lines. */
import { seeded } from './seeded.js';

export const today = '2027-01-04';

export const counterText = `system Counter
file Readers #2 {
  header {
    key #1 card : number(7)
    #10 name    : text(60)
    #11 most    : number(2)
  }
}
file Volumes #4 {
  header {
    key #1 barcode : text(14)
    #10 title      : text(120)
    #11 issues     : number(7) default 0
  }
}
file Loans #5 {
  header {
    key #1 barcode : text(14) references Volumes
    #11 card       : number(7) references Readers
    #13 due        : date
  }
  index ByCard (card)
}
transaction Lend @5-1 on Loans {
  input barcode / card
  let reader = find Readers[card] else refuse "no reader"
  let volume = find Volumes[barcode] else refuse "no volume"
  require find Loans[barcode] is absent else refuse "on loan"
  let held = count(l in Loans where l.card = card)
  require held < reader.most else refuse "too many"
  change volume { issues = volume.issues + 1 }
  let loan = add Loans { barcode, card, due = today + 21 }
  output { volume.title, loan.due, held }
}
transaction Back @5-2 on Loans {
  input barcode
  let loan = find Loans[barcode] else refuse "not on loan"
  output { loan.card }
  delete loan
}
`;

/** At a scale of 1: 3,000 readers, 40,000 volumes, and 150,000 check-outs and returns. A few of those are refused. */
export function counterRequests(scale = 1): string {
  const [readers, volumes, visits] = [3000, 40_000, 150_000].map((count) => count * scale);
  const below = seeded(18);
  const lines: string[] = [];
  const send = (run: string, inputs: object): number => lines.push(`${JSON.stringify({ run, with: inputs })}\n`);
  const barcodeOf = (volume: number): string => `3${String(volume * 7919).padStart(13, '0')}`;
  for (let card = 1; card <= readers; card++) send('Readers.add', { card, name: `Reader ${card}`, most: 4 + below(9) });
  for (let volume = 0; volume < volumes; volume++)
    send('Volumes.add', { barcode: barcodeOf(volume), title: `The history of subject ${below(volumes)}` });

  const lent: number[] = [];
  for (let visit = 0; visit < visits; visit++) {
    // Returns catch up with check-outs once each reader has about four volumes.
    if (below(8 * readers) < lent.length) {
      const at = below(lent.length);
      send('Back', { barcode: barcodeOf(lent[at]) });
      lent[at] = lent[lent.length - 1];
      lent.pop();
    } else {
      lent.push(below(volumes));
      send('Lend', { barcode: barcodeOf(lent[lent.length - 1]), card: 1 + below(readers) });
    }
  }
  return lines.join('');
}
