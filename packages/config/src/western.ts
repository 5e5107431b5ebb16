/*
 * A code page carries no mark, so only the text can tell. Read as Windows-1252, Cyrillic and Greek
 * become whole words of accented letters, as in `Ïðèâåò`, and Japanese and Korean become letters
 * among signs, as in `ƒeƒXƒg`. Western words have few accents in a row, and no signs within them.
 */

const ACCENTED = 'À-ÖØ-öø-ÿŠšŒœŽžŸ';
const ACCENTED_RUN = new RegExp(`([a-zA-Z]?)([${ACCENTED}]{2,})(?=([a-zA-Z]?))`, 'g');

/** Signs that go with numbers or stand alone, unlike quotes and dashes. */
const SIGN = '†‡‰˜¢£¤¥¦§¨¬¯±¶¸¼½¾×÷';

const FOREIGN = [
  /[\x81\x8d\x8f\x90\x9d]/, // Windows-1252 has no such characters.
  /ƒ[^\s\d(]\P{ASCII}/u, // Katakana.
  /[^\s(=:"']‚\P{ASCII}|‚\P{ASCII}{2}[^a-z]/u, // Hiragana.
  /(?=.{0,3}[¡-¿])([°-È][¡-þ])(?!\1)[°-È][¡-þ]/, // Two syllables of Hangul.
  new RegExp(`[${SIGN}][${ACCENTED}]|[${ACCENTED}][${SIGN}]`),
  new RegExp(`[${ACCENTED}][°²³¹º®©¿¡„‹]+[${ACCENTED}]`),
];

/** As in `jäääär` and `größte`. */
const NORDIC = /^[äöüõåæøß]+$/i;
/** As in `blóðþýðing`. */
const ICELANDIC = /^[áéíóúýæöþð]+$/i;
/** The short words that have no plain letter. */
const ALL_ACCENTED = /^(?:þ[áóúý]|[áóæ]ð|çà)$/i;

/** Whether a line that was decoded as Windows-1252 looks as if it was written in that. */
export function looksWestern(line: string): boolean {
  if (FOREIGN.some((pattern) => pattern.test(line))) return false;
  return [...line.matchAll(ACCENTED_RUN)].every(([, before, run = '', after]) => {
    if (NORDIC.test(run) || isAlphabet(run)) return true;
    if (before || after) return run.length <= 3 || ICELANDIC.test(run);
    return ALL_ACCENTED.test(run) || (ICELANDIC.test(run) && /þ/i.test(run) && /ð/i.test(run));
  });
}

/** A list of the letters that a field allows, such as `áéíóúñÁÉÍÓÚÑ`, has its vowels in order. */
function isAlphabet(run: string): boolean {
  const isCapitalised = /^\p{Lu}\p{Ll}+$/u.test(run);
  if (isCapitalised || /[øðþ]/i.test(run) || new Set(run).size < run.length) return false;
  const letters = [...new Set(run.toLowerCase().replace(/[äöü]/g, ''))].join('');
  const vowels = letters.normalize('NFD').replace(/[^aeiou]/g, '');
  return vowels.length >= 3 && /^a*e*i*o*u*$/.test(vowels);
}
