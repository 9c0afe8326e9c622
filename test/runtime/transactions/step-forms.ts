/** A definition that uses references, ranges and `try`, for the tests of both stores. */
export const lendingDesk = `system Forms
type Card = number(4) references Readers
file Readers #1 {
  header { key #1 card : number(4)  #10 name : text  #11 joined : date default today  #12 pin : text optional hidden }
}
file Titles #2 { header { key #1 id : number(4)  #10 title : text  #11 authors : text repeated } }
file Copies #3 {
  header { key #1 barcode : text(8)  #10 book : number(4) references Titles  #11 donor : Card optional }
}
file Loans #4 { header { key #1 barcode : text(8) references Copies  #10 card : Card } }
file Notes #5 {
  header { key #1 id : number(6) auto  #10 words : text }
  io { #70 first : number(12)  #71 last : number(12)  #72 day : date default today  #73 cap : money }
  unique index ByWords (words)
}
transaction Show @4-1 on Loans {
  input barcode
  let loan = find Loans[barcode] else refuse "Not on loan"
  let reader = find Readers[loan.card]
  let book = find Titles[loan.barcode.book]
  output { loan.barcode.book.title, reader.name, book.id, donor = loan.barcode.donor.name }
  for author in loan.barcode.book.authors { output { author } }
}
transaction Who @4-2 on Loans { input card  output { card.name } }
transaction Emmas @4-3 on Loans { output { n = count(loan in Loans where loan.barcode.book.title = "Emma") } }
transaction Shelved @4-4 on Loans { output { n = count(i in 1..200 where find Copies["B{i}"] is absent) } }
transaction Count @5-1 on Notes {
  input first / last
  output { total = sum(i for i in first..last), top = find last i in first + 0..last where i mod 2 = 0 }
}
transaction Days @5-2 on Notes { input day?  for each in day - 1..day { output { each } } }
transaction Least @5-3 on Notes {
  input first / cap? / day?
  output { fine = min(first * 0.25, cap), most = max(first, 2.5, first / 3), later = max(day, 2027-02-01) }
}
transaction Nested @5-4 on Notes {
  let kept = add Notes { words = "kept" }
  try {
    change kept { words = "changed" }
    output { step = 1 }
    try {
      add Notes { words = "inner" }
      change kept { words = "changed again" }
      print OnLoan
      output { step = 2 }
      add Notes { words = "inner" }
    } refused { output { kept.words } }
    try { delete kept  refuse "no" }
    let next = add Notes { words = "inner" }
    output { next.id }
  }
  try {
    try { add Notes { words = "lost" }  refuse "first" } refused why { refuse "{why}, second" }
  } refused why { output { why } }
  try { add Notes { words = "counted" }  output { step = 3 }  refuse "no" keeping changes }
  try { stop }
  output { step = 4 }
}
transaction Endless @5-5 on Notes {
  try { for i in 1..100000 { for j in 1..100000 { try { refuse "no" } } } } refused why { output { why } }
}
report OnLoan of Loans {
  where card.name != "Nobody"
  order by barcode.book.title
  line "{barcode.book.title}, {card.name}"
}`;
