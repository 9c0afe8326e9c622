/**
 * What libraries head their columns with, in English, French, German, Spanish, Italian, Portuguese, Dutch, the Nordic
 * languages, Polish, Czech, Hungarian, Romanian, Greek and Russian. A heading must be one of these as a whole, but its
 * case, accents, spaces and punctuation do not count. In each list, the likelier to be the column meant comes first.
 */
const vocabulary = {
  title: `title, book title, main title, title/subtitle, title proper, item title, full title, film title, titre, titre du livre,
    titre propre, titel, haupttitel, hauptsachtitel, buchtitel, boektitel, título, títol, titolo, tittel, titill, nimeke, teoksen nimi,
    tytuł, název, názov, cím, titlu, naslov, τίτλος, заглавие, название, назва`,
  /** The author again, for filing. */
  invertedAuthor: `author l-f, author sort, author (last first), author last first, sort author, author lf, authors sort`,
  author: `author, authors, author(s), primary author, main author, author name, creator, creators, writer, auteur, auteurs,
    auteur(s), autrice, auteur principal, autor, autoren, autorin, autor/in, autor(en), verfasser, verfasserin, verfasser/in, urheber,
    autores, autor(es), autor/a, autora, autore, autori, schrijver, författare, forfatter, höfundur, tekijä, kirjailija, autorzy,
    szerző, avtor, συγγραφέας, автор, авторы`,
  surname: `author surname, author last name, surname, last name, family name, nom de famille, nom auteur, nom de l'auteur,
    nachname, familienname, apellido, apellidos, cognome, apelido, sobrenome, achternaam, efternamn, efternavn, etternavn,
    sukunimi, nazwisko, příjmení, фамилия`,
  forename: `author first name, author forename, forename, first name, given name, prénom, prénom auteur, vorname, voornaam,
    förnamn, fornavn, etunimi, imię, имя`,
  barcode: `barcode, barcodes, copy barcode, item barcode, book barcode, barcode number, barcode no, code-barres, code-barre,
    code à barres, code à barre, strichcode, barcodenummer, mediennummer, medien-nr, buchungsnummer, código de barras,
    codi de barres, codice a barre, streepjescode, streckkod, stregkode, strekkode, strikamerki, viivakoodi, kod kreskowy,
    čárový kód, vonalkód, cod de bare, ραβδοκώδικας, штрихкод`,
  /** A copy's own number, which serves as its barcode where it has no other. */
  accession: `accession, accession number, accession no, acc no, inventory number, inventory no, item number, item id, item code,
    copy id, asset tag, numéro d'inventaire, n° d'inventaire, n° inventaire, inventaire, numéro d'exemplaire, inventarnummer,
    inventar-nr, inv-nr, zugangsnummer, buchnummer, buch-nr, exemplarnummer, número de registro, nº de registro, nº registro, número de inventario,
    inventario, numero di inventario, tombo, exemplaarnummer, numer inwentarzowy, nr inwentarzowy, přírůstkové číslo,
    inventarisnummer, inventarisnr, aanwinstnummer, stamboeknummer, inventarienummer, accessionsnummer, número de registo,
    numéro inventaire, no d'inventaire, zugangs-nr, leltári szám, инвентарный номер`,
  shelf: `call number, call no, call #, shelf mark, shelf, class mark, item call number, full call number, local call number,
    shelf number, shelf location, other call number, cote, signatur, signatura, signatura topográfica, collocazione, segnatura, cota,
    número de chamada, signatuur, plaatsing, standplaats, plaats, hylla, hyllsignum, hyllesignatur, opstilling,
    sygnatura, jelzet, шифр`,
  isbn: `isbn, isbn13, ean isbn13, isbn10, upc isbn10, isbn number, isbn/ean, ean/isbn, isbn-nummer`,
  year: `year, publication year, year published, year of publication, pub year, copyright year, copyrightdate, année,
    année de publication, année publication, année de parution, année d'édition, jahr, erscheinungsjahr, año, año de publicación, anno, anno di pubblicazione, ano, jaar,
    år, utgivningsår, vuosi, rok, rok wydania, rok vydání, év, έτος, год, год издания`,
  publisher: `publisher, publisher name, publishercode, éditeur, maison d'édition, verlag, editorial, editore, casa editrice, editora,
    uitgever, uitgeverij, förlag, forlag, kustantaja, wydawca, wydawnictwo, nakladatel, kiadó, editura, εκδότης, издательство`,
  subjects: `subjects, subject, subject headings, keywords, sujets, sujet, mots-clés, schlagwörter, schlagworte, schlagwort,
    materias, materia, soggetti, soggetto, assuntos, assunto, onderwerpen, onderwerp, trefwoorden, trefwoord,
    ämnesord, emneord, asiasanat`,
  price: `price, cost, purchase price, replacement price, replacement cost, prix, prix d'achat, preis, kaufpreis, neupreis, precio, prezzo, preço, prijs, pris, hinta,
    cena, preț, τιμή, цена`,
  name: `name, full name, nom, nombre, nome, naam, namn, navn, nimi`,
  card: `card, card number, library card, patron barcode, borrower number, carte, numéro de carte, ausweis, ausweisnummer,
    lesernummer, carné, tessera, pasnummer`,
  email: `email, email address, courriel, correo electrónico, e-post`,
  id: `id, book id, record id, identifier`,
};

export type Topic = keyof typeof vocabulary;

/** No word of the vocabulary is longer, even with its punctuation. */
const longestHeading = 40;

function plain(heading: string): string {
  return heading
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}#]/gu, '');
}

let entries: Map<string, { topic: Topic; rank: number }> | undefined;

function entryFor(heading: string): { topic: Topic; rank: number } | undefined {
  entries ??= new Map(
    Object.entries(vocabulary).flatMap(([topic, words]) =>
      words.split(',').map((word, rank) => [plain(word), { topic: topic as Topic, rank }] as const),
    ),
  );
  return heading.length > longestHeading ? undefined : entries.get(plain(heading));
}

/** What a column with this heading holds, if the heading is a usual one. */
export function topicOf(heading: string): Topic | undefined {
  return entryFor(heading)?.topic;
}

/** The positions of the headings that have a topic, the likeliest first. */
export function headingsOn(topic: Topic, headings: readonly string[]): number[] {
  return headings
    .flatMap((heading, at) => (topicOf(heading) === topic ? { at, rank: entryFor(heading)!.rank } : []))
    .sort((a, b) => a.rank - b.rank)
    .map(({ at }) => at);
}

/** How many different topics these cells would be headings for. */
export function countTopics(cells: readonly string[]): number {
  return new Set(cells.flatMap((cell) => topicOf(cell) ?? [])).size;
}
