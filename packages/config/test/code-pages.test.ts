import { expect, test } from 'vitest';
import { read, refusal } from './helpers.js';

const MARKS = {
  '€': 0x80,
  '‚': 0x82,
  ƒ: 0x83,
  '„': 0x84,
  '…': 0x85,
  '‘': 0x91,
  '’': 0x92,
  '“': 0x93,
  '•': 0x95,
  '–': 0x96,
  œ: 0x9c,
};
const western = (text: string) => Uint8Array.from(text, (it) => MARKS[it] ?? it.charCodeAt(0));
const file = (...parts: Uint8Array[]) => Buffer.concat(parts);
const hex = (digits: string) => Buffer.from(digits, 'hex');

test.each([
  ['windows-1251', 'Привет, мир', 'cff0e8e2e5f22c20ece8f0'],
  ['windows-1251', 'Файл не найден: {0}', 'd4e0e9eb20ede520ede0e9e4e5ed3a207b307d'],
  ['windows-1251', 'Нет', 'cde5f2'],
  ['windows-1251', 'Да', 'c4e0'],
  ['windows-1251', 'Зберегти зміни', 'c7e1e5f0e5e3f2e820e7ecb3ede8'],
  [
    'windows-1253',
    'Καλώς ήρθατε στην εφαρμογή',
    'cae1ebfef220def1e8e1f4e520f3f4e7ed20e5f6e1f1ecefe3de',
  ],
  ['windows-1253', 'Αποθήκευση', 'c1f0efe8deeae5f5f3e7'],
  ['windows-1253', 'Ναι', 'cde1e9'],
  ['windows-1253', 'Όχι', 'bcf7e9'],
  ['shift_jis', '設定を保存しました', '90dd92e882f095db91b682b582dc82b582bd'],
  ['shift_jis', 'テスト', '836583588367'],
  ['shift_jis', 'ログイン', '838d834f83438393'],
  ['shift_jis', '東京', '938c8b9e'],
  ['shift_jis', 'はい', '82cd82a2'],
  ['shift_jis', '表示', '955c8ea6'],
  ['euc-kr', '설정을 저장했습니다', 'bcb3c1a4c0bb20c0fac0e5c7dfbdc0b4cfb4d9'],
  ['euc-kr', '확인', 'c8aec0ce'],
  ['euc-kr', '취소', 'c3ebbcd2'],
  ['euc-kr', '연결', 'bfacb0e1'],
  ['euc-kr', '똠방각하', '8c63b9e6b0a2c7cf'],
])('refuses %s, naming the line and the way to read it: %s', (_, __, digits) => {
  const { code, message } = refusal(file(western('a=1\r\nb='), hex(digits), western('\r\nc=3')));
  expect(code).toBe('BAD_ENCODING');
  expect(message).toMatch(/\(source 1\): line 2 .*TextDecoder/);
});

test.each([
  'Þú átt þrjú óþýdd skilaboð, og þá er því lokið',
  'Blóðþýðing, óáætlað: hún hefur þáð boðið',
  'ÞÝÐING Á ÍSLENSKU',
  'Hääyöaie päättää, määräämättömän ajan',
  'Jäääär ja töööö',
  'A ação não é válida: informações à direção, 1.ª opção',
  'Çà et là, l’été à Évry : «\xa0créée\xa0»… 5\xa0€, cœur',
  'Größere Füße, „Äußeres“ und ‚Übel‘',
  '¿Él está aquí? ¡Ñandú!',
  '±½°, 20 °C, 3×4 m², ¼–¾, €£¥, ƒ 5',
  '•••••••• »»»» ······',
  '[a-zäöüßÄÖÜ] æøåÆØÅ áéíóúñüÁÉÍÓÚÑÜ àâçéèêëîïôûùüÿœ áéýúíóþæðö',
])('reads Windows-1252: %s', (a) => {
  expect(read(western(`a=${a}`))).toEqual({ a });
});

const greeting = hex('cff0e8e2e5f2'); // Привет

test('reads a file that has another code page only in its comments', () => {
  expect(read(file(western('# '), greeting, western('\na=1')))).toEqual({ a: '1' });
});

test('goes by a comment when a value is too short to tell', () => {
  const error = refusal(file(western('# '), greeting, western('\nunit='), hex('ec')));
  expect(error.message).toContain('line 1 is not UTF-8');
});

test('reads the file once it is decoded as the error says', () => {
  const bytes = file(western('a='), greeting);
  expect(refusal(bytes).message).toContain("new TextDecoder('windows-1251').decode(bytes)");
  expect(read(new TextDecoder('windows-1251').decode(bytes))).toEqual({ a: 'Привет' });
});
