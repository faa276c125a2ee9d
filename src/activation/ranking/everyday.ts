import { termOf } from './words.ts';

/** Words that developers use about any code at all, however rare they are elsewhere. Model-written. */
const EVERYDAY = `
add allow api app application apply approach argument array ask assert assertion async attribute await bad bash basic
begin big block blue body boolean bottom bracket branch break broken bug build bump button call caller case catch
center change character check class claude clean clear click client close code codebase color column comma command
comment commit compare compile component condition config configuration configure console const constant constructor
contain continue convert copy correct count create css current data date debug default define delete dependency
describe detail dev develop developer development dict diff difference different directory disable doc docstring drop
duplicate edit element empty enable end ensure entry enum env error example exception execute exist exit expect
explain export extract fail failure false fast feature field file filter find fine finish first fix flag float folder
follow footer format full function generate git global guide handle handler happen header helper html http id
implement implementation import improve include increase indent indentation index info inline input insert install
instance int integer interface issue item java javascript json key label large later latest leave left length level
lib library line link lint list load local log logic long loop lowercase main manage map master match max md mean mention
merge message method min minute miss mode modify module move multiple name new next node none note npm null number
object old open option optional order output package page param parameter parse part pass patch path pattern place
point port print problem process program project property provide pull push python query question quick raise read
readme reason rebase refactor reference regex remove rename replace repository request require reset resolve response
rest restart result retry return revert row run save script second section select semicolon send server service set
setting setup shell short show simple simplify single size skip slow small sort source space specific split sql src
start stash state statement status step stop string style support swap switch syntax system tab table task test text
throw time timeout title today todo tool top total true type typescript typo undefined undo unused update upgrade
uppercase url user util valid value var variable version view wait warning whitespace word work wrap write wrong yaml
zero
作成 修正 変更 追加 削除 確認 実行 脚本 函数 错误 エラー`;

export const everydayTerms = new Set(EVERYDAY.trim().split(/\s/).map(termOf));

export const isEverydayPair = (pair: string): boolean => pair.split(' ').every((term) => everydayTerms.has(term));
