/**
 * What each character files as. Stored keys are made from this table and never from the Unicode data of the JavaScript
 * engine, which changes from release to release. Any change here needs new `filingVersions`.
 */

/** Ranges of code points, both ends included. */
type Ranges = readonly (readonly [first: number, last: number])[];

/** Each item is some letters, `=`, and the characters that file as those letters. */
export const variants = `
  0=⁰₀ 1=¹₁ 2=²₂ 3=³₃ 4=⁴₄ 5=⁵₅ 6=⁶₆ 7=⁷₇ 8=⁸₈ 9=⁹₉ a=ªÀÁÂÃÄÅàáâãäåĀāĂăĄąǍǎǞǟǠǡǺǻȀȁȂȃȦȧḀḁẚẠạẢảẤấẦầẨẩẪẫẬậẮắẰằẲẳẴẵẶặₐ
  ae=ÆæǢǣǼǽ b=ƀƁɃɓḂḃḄḅḆḇ c=ÇçĆćĈĉĊċČčḈḉⅭⅽ d=ÐðĎďĐđƉƊɖɗḊḋḌḍḎḏḐḑḒḓⅮⅾ dz=ǄǅǆǱǲǳ
  e=ÈÉÊËèéêëĒēĔĕĖėĘęĚěƎƏƐǝȄȅȆȇȨȩəɛḔḕḖḗḘḙḚḛḜḝẸẹẺẻẼẽẾếỀềỂểỄễỆệₑₔ f=ƑƒḞḟ ff=ﬀ ffi=ﬃ ffl=ﬄ fi=ﬁ fl=ﬂ
  g=ĜĝĞğĠġĢģƔǤǥǦǧǴǵɣḠḡ h=ĤĥĦħȞȟʰḢḣḤḥḦḧḨḩḪḫẖₕ i=ÌÍÎÏìíîïĨĩĪīĬĭĮįİıƗǏǐȈȉȊȋɨḬḭḮḯỈỉỊịⁱⅠⅰ ii=Ⅱⅱ iii=Ⅲⅲ ij=Ĳĳ iv=Ⅳⅳ ix=Ⅸⅸ
  j=Ĵĵǰʲ k=ĶķĸƘƙǨǩḰḱḲḳḴḵₖ l=ĹĺĻļĽľĿŀŁłḶḷḸḹḺḻḼḽₗℓⅬⅼ lj=Ǉǈǉ m=ḾḿṀṁṂṃₘⅯⅿ n=ÑñŃńŅņŇňŉŊŋƝǸǹɲṄṅṆṇṈṉṊṋⁿₙ nj=Ǌǋǌ no=№
  o=ºÒÓÔÕÖØòóôõöøŌōŎŏŐőƆƠơǑǒǪǫǬǭǾǿȌȍȎȏȪȫȬȭȮȯȰȱɔṌṍṎṏṐṑṒṓỌọỎỏỐốỒồỔổỖỗỘộỚớỜờỞởỠỡỢợₒ oe=Œœ p=ṔṕṖṗₚ
  r=ŔŕŖŗŘřȐȑȒȓʳṘṙṚṛṜṝṞṟ s=ŚśŜŝŞşŠšſȘșṠṡṢṣṤṥṦṧṨṩẛₛ ss=ßẞ st=ﬅﬆ t=ŢţŤťŦŧȚțṪṫṬṭṮṯṰṱẗₜ th=Þþ
  u=ÙÚÛÜùúûüŨũŪūŬŭŮůŰűŲųƯưǓǔǕǖǗǘǙǚǛǜȔȕȖȗɄʉṲṳṴṵṶṷṸṹṺṻỤụỦủỨứỪừỬửỮữỰự v=ṼṽṾṿⅤⅴ vi=Ⅵⅵ vii=Ⅶⅶ viii=Ⅷⅷ w=ŴŵʷẀẁẂẃẄẅẆẇẈẉẘ
  x=ẊẋẌẍₓⅩⅹ xi=Ⅺⅺ xii=Ⅻⅻ y=ÝýÿŶŷŸƳƴȲȳʸẎẏẙỲỳỴỵỶỷỸỹ z=ŹźŻżŽžƵƶƷǮǯʒẐẑẒẓẔẕ
  α=ΆΑάἀἁἂἃἄἅἆἇἈἉἊἋἌἍἎἏὰᾀᾁᾂᾃᾄᾅᾆᾇᾈᾉᾊᾋᾌᾍᾎᾏᾰᾱᾲᾳᾴᾶᾷᾸᾹᾺᾼ β=Βϐ γ=Γ δ=Δ ε=ΈΕέϵἐἑἒἓἔἕἘἙἚἛἜἝὲῈ ζ=Ζ
  η=ΉΗήἠἡἢἣἤἥἦἧἨἩἪἫἬἭἮἯὴᾐᾑᾒᾓᾔᾕᾖᾗᾘᾙᾚᾛᾜᾝᾞᾟῂῃῄῆῇῊῌ θ=Θϑϴ ι=ΊΐΙΪίϊἰἱἲἳἴἵἶἷἸἹἺἻἼἽἾἿὶῐῑῒῖῗῘῙῚ κ=Κϰ λ=Λ μ=µΜ ν=Ν ξ=Ξ
  ο=ΌΟόὀὁὂὃὄὅὈὉὊὋὌὍὸῸ π=Πϖ ρ=ΡϱῤῥῬ σ=ΣςϲϹ τ=Τ υ=ΎΥΫΰϋύϒϓϔὐὑὒὓὔὕὖὗὙὛὝὟὺῠῡῢῦῧῨῩῪ φ=Φϕ χ=Χ ψ=Ψ
  ω=ΏΩώὠὡὢὣὤὥὦὧὨὩὪὫὬὭὮὯὼᾠᾡᾢᾣᾤᾥᾦᾧᾨᾩᾪᾫᾬᾭᾮᾯῲῳῴῶῷῺῼ а=АӐӑӒӓ б=Б в=В г=Г д=Д е=ЀЁЕѐёӖӗ ж=ЖӁӂӜӝ з=ЗӞӟ и=ЍИѝӢӣӤӥ й=Й к=К
  л=Л м=М н=Н о=ОӦӧ п=П р=Р с=С т=Т у=УӮӯӰӱӲӳ ф=Ф х=Х ц=Ц ч=ЧӴӵ ш=Ш щ=Щ ъ=Ъ ы=ЫӸӹ ь=Ь э=ЭӬӭ ю=Ю я=Я ђ=Ђ ѓ=Ѓ є=Є ѕ=Ѕ
  і=І ї=Ї ј=Ј љ=Љ њ=Њ ћ=Ћ ќ=Ќ ў=Ў џ=Џ ґ=Ґ \u05db=\u05da \u05de=\u05dd \u05e0=\u05df \u05e4=\u05e3 \u05e6=\u05e5
  \u0627=\u0622\u0623\u0625\u0671
`;

/** Runs of characters that file as another run: the first, the last, and what the first files as. */
// prettier-ignore
export const shiftedRuns: readonly (readonly [first: number, last: number, to: number])[] = [
  [0x41, 0x5a, 0x61], // Latin capitals
  [0x531, 0x556, 0x561], // Armenian capitals
  [0x1c90, 0x1cba, 0x10d0], // Georgian capitals
  [0x30a1, 0x30f6, 0x3041], // katakana, as hiragana
  [0xff21, 0xff3a, 0x61], [0xff41, 0xff5a, 0x61], [0xff10, 0xff19, 0x30], // full-width letters and digits
  [0x660, 0x669, 0x30], [0x6f0, 0x6f9, 0x30], [0x966, 0x96f, 0x30], // Arabic, Persian and Devanagari digits
  [0x9e6, 0x9ef, 0x30], [0xe50, 0xe59, 0x30], // Bengali and Thai digits
];

/** Runs of Cyrillic in which each capital comes straight before its small letter. */
// prettier-ignore
export const casePairs: Ranges = [[0x460, 0x481], [0x48a, 0x4bf], [0x4c1, 0x4ce], [0x4d0, 0x52f]];

/** The Slavonic alphabets as one. Unicode puts the letters that Russian lacks after all the others. */
export const cyrillicOrder = 'абвгґдђѓеєжзѕиіїйјклљмнњопрстћќуўфхцчџшщъыьэюя';

/** Characters that count for nothing. */
// prettier-ignore
export const ignored: Ranges = [
  [0x27, 0x27], [0x60, 0x60], [0xb4, 0xb4], [0x2018, 0x2019], [0x201b, 0x201b], [0x2032, 0x2032], // apostrophes
  [0x55a, 0x55a], [0x5f3, 0x5f4], [0x1fbd, 0x1fbd], [0x1fbf, 0x1fbf], [0xff07, 0xff07], // those of other scripts
  [0x2b9, 0x36f], [0x1ab0, 0x1aff], [0x1dc0, 0x1dff], [0x20d0, 0x20ff], [0xfe20, 0xfe2f], // accents, ayn and alif
  [0x483, 0x489], [0x591, 0x5bd], [0x5bf, 0x5bf], [0x5c1, 0x5c2], [0x5c4, 0x5c5], [0x5c7, 0x5c7], // Hebrew points
  [0x610, 0x61a], [0x61c, 0x61c], [0x640, 0x640], [0x64b, 0x65f], [0x670, 0x670], // Arabic vowels and stretching
  [0xad, 0xad], [0x200b, 0x200f], [0x202a, 0x202e], [0x2060, 0x206f], [0xfe00, 0xfe0f], [0xfeff, 0xfeff], // invisible
];

/** Spaces, punctuation, symbols and control characters, unless a table above has them. */
// prettier-ignore
export const separators: Ranges = [
  [0x00, 0x2f], [0x3a, 0x40], [0x5b, 0x60], [0x7b, 0xbf], [0xd7, 0xd7], [0xf7, 0xf7],
  [0x37e, 0x37e], [0x384, 0x385], [0x387, 0x387], [0x55b, 0x55f], [0x589, 0x58a], [0x5be, 0x5be], [0x5c0, 0x5c0],
  [0x5c3, 0x5c3], [0x60c, 0x60d], [0x61b, 0x61f], [0x66a, 0x66d], [0x6d4, 0x6d4], [0x964, 0x965],
  [0x2000, 0x2bff], [0x2e00, 0x2e7f], [0x3000, 0x3004], [0x3008, 0x3020], [0x3030, 0x3030], [0x30a0, 0x30a0],
  [0x30fb, 0x30fb], [0xfe10, 0xfe1f], [0xfe30, 0xfe6f], [0xff01, 0xff65], [0xffe0, 0xffee],
];
