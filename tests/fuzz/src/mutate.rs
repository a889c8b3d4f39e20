//! Changes a formula token by token. Changes to bytes seldom get past the parser.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// What may replace an operand. `$` is that operand, `~` a name from the formula, and `#` a number.
#[rustfmt::skip]
const PHRASES: &[&str] = &[
    "rev($)", "ravel($)", "transpose($)", "store($)", "shape($)", "dim($)", "count($)", "iota($)", "grade($)",
    "sum($)", "product($)", "min($)", "max($)", "any($)", "all($)", "reduce(f, $)", "reduce(+, #, $)",
    "rev@<1>($)", "sum@<1>($)", "store@<1>($)", "ravel@<2>($)", "transpose@<2>($)", "grade@<1>($)", "~($)",
    "(# take $)", "(~ take $)", "(# drop $)", "(-~ drop $)", "(# rotate $)", "(~ rotate $)", "(<# ~> take $)",
    "(<~ #> rotate $)", "(~ rotate@<0 1> $)", "(# drop@<0 1> $)", "(<#> psi $)", "(<~ ~> psi $)", "(~ psi $)",
    "(<# #> reshape $)", "(<~ ~> reshape $)", "(<(~ / #) #> reshape $)", "(~ reshape $)", "(<> reshape $)",
    "(shape(~) reshape $)", "(~ resize $)", "(<# ~> resize $)", "(<1 0> transpose $)", "(<0 0> transpose $)",
    "(<2 0 1> transpose $)", "(~ transpose $)", "($ cat $)", "($ cat ~)", "($ cat@<1 1> $)", "($ dot ~)",
    "($ dot@<2 2> $)", "($ outer(*) ~)", "($ outer(+) $)", "($ inner(f, g) ~)", "($ inner(+, *) $)", "$[~]",
    "~[$]", "$[iota(#)]", "gamma(~, $)", "gamma_inv(<# ~>, $)", "map(f, $, ~)", "map(|x| x, $)",
    "call(f, <#>, $)", "call@<1>(f, <>, $)", "($ + ~)", "($ - #)", "($ * $)", "($ * #)", "($ / #)", "($ % ~)",
    "(# / $)", "($ << #)", "($ +@<1 0> ~)", "($ < # && ~ > $)", "(-$)", "(!$)", "($ as usize)", "$.f(~)", "$.0",
    "(if ~ { $ } else { ~ })", "(if $ > # { $ } else { # })", "{ $ }", "<$>", "<$ ~>", "<# #>", "<>", "N", "_",
    "$[..]", "$[#..]", "$[..~]", "$[#..=~]", "$[~..~ - #;#]", "$[..;~]", "$[.., #]", "$[~, ~]", "$[#, ..;#, ~]",
    "~[$..]", "~[..$]", "~[..;$]", "~[.., $]", "~[$, $]", "$[~..~ + #]", "$[~ + ~]", "$[# * ~ - #]", "$..", "#..$",
    "each(i in 0..~; $)", "each(i in #..#; $[i])", "each(i in 0..~, j in 0..~; $[j, i])", "each(~ in 0..$; ~)",
    "each(i in -#..=~; $[i + #] * ~[i])", "sum(j in 0..~; $[j])", "sum(j in 0..~, l in j..~; $[j, l] * ~[l])",
    "sum(j in $..$; ~[j])", "sum(j in ~[~]..~[~ + 1]; $[~[j]])", "product(j in ~..#; $)", "min(j in #..~; $[j])",
    "max(~ in ~..~; $)", "any(j in 0..~; $[j] < #)", "all(j in 0..#; $)", "scan(+, $)", "scan(f, #, $, ~)",
    "scan@<1>(*, $)", "scan@<1 1>(f, ~, $, $)", "scan(f, $, ~)", "scan(|s, x| s, (#, ~), $).1", "scan(f, (#, #), $)",
    "rev(scan(f, rev($)))", "argmin($)", "argmax($)", "argmax@<1>($)", "mean($)", "mean@<1>($)", "(# windows $)",
    "(~ windows $)", "(<# ~> windows $)", "(# windows@<0 1> $)", "(# pad(#) $)", "(<~ #> pad(~) $)", "(# pad($) ~)",
    "(~ pad(#)@<0 1> $)", "(# extend(edge) $)", "(~ extend(reflect) $)", "(<# ~> extend(symmetric) $)",
    "(~ extend(wrap)@<0 1> $)", "(# extend(~) $)", "(~ compress $)", "(($ > #) compress $)", "($ compress@<1 1> ~)",
    "exp($)", "ln($)", "sin($)", "cos($)", "tanh($)", "erf($)", "sqrt@<1>($)", "atan2($, ~)", "($, ~)", "($,)", "$.1",
];

/// What may follow a `;`.
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "~ =", "~ +=", "out =", "rev(~) =", "~ take ~ =", "~[~] =", "~ = ~;", "let ~ = ~;", "let x = store(~);",
    "fn ~(x) = x + ~;", "z: <..>;", "z: <# ~>;", "z: col<~ ~ ~>;", "z: <{~}> = ~;",
    "~[~] +=", "~[.., ~] *=", "~[#..~;#] =", "~[#, ..] -=", "~ +=@<1 1>", "~ /=@<1 0>", "~[~] -=@<# #>",
    "~ = scan(f, ~);", "let ~ = (~, ~);", "fn ~(x) { let y = x * ~; y - sum(y) }", "fn ~(x, y) { let x = ~; x };",
    "use ~;", "use ~::{~, ~ as ~};", "use ~ = { fn ~(x) { let y = rev(x); y - ~ } };", "pub fn ~(x) { ~(x) }",
];

const OPTIONS: &[&str] = &["#![parallel]", "#![inline]", "#![allow(recompute)]", "#![allow(scatter)]"];

#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "0", "0", "1", "1", "2", "2", "3", "4", "-1", "-2", "16", "33", "65", "256", "257", "65536", "4294967296",
    "72057594037927936", "9223372036854775807", "-9223372036854775808", "18446744073709551615",
    "170141183460469231731687303715884105727", "340282366920938463463374607431768211456", "1.5", "2u8",
];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}

/// The text of each token and bracket. Marks that are joined make one word.
fn spell(tokens: TokenStream, words: &mut Vec<String>) {
    let mut joined = String::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) => {
                let [open, close] = match group.delimiter() {
                    Delimiter::Brace => ["{", "}"],
                    Delimiter::Bracket => ["[", "]"],
                    Delimiter::Parenthesis | Delimiter::None => ["(", ")"],
                };
                words.push(open.into());
                spell(group.stream(), words);
                words.push(close.into());
            }
            TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint && mark.as_char() != '>' => {
                joined.push(mark.as_char());
            }
            other => words.push(std::mem::take(&mut joined) + &other.to_string()),
        }
    }
}

/// Where the token or group at `start` ends. A call counts as one with its arguments.
fn end_of(words: &[String], start: usize) -> usize {
    let mut depth = 0;
    for at in start..words.len() {
        depth += i32::from("([{".contains(&words[at])) - i32::from(")]}".contains(&words[at]));
        if depth <= 0 && words.get(at + 1).is_none_or(|next| next != "(") {
            return at + 1;
        }
    }
    words.len()
}

pub fn mutated(formula: TokenStream, seed: u32) -> String {
    let mut random = Random(seed.into());
    let mut words = Vec::new();
    spell(formula, &mut words);
    let is_name = |word: &str| word.starts_with(char::is_alphabetic);
    let mut names: Vec<_> = words.iter().filter(|word| is_name(word) && word.len() < 3).cloned().collect();
    names.push("k".into());
    let starts: Vec<_> = (0..words.len()).filter(|&at| !")]}".contains(&words[at])).collect();
    if starts.is_empty() {
        return "v: <n>; v".into();
    }
    let [start, other] = [(); 2].map(|()| random.pick(&starts));
    let [old, other] = [start, other].map(|start| words[start..end_of(&words, start)].join(" "));
    let phrase = match random.below(10) {
        _ if old == ";" => format!("; {}", random.pick(STATEMENTS)),
        0 if start < 4 => return format!("{} {}", random.pick(OPTIONS), words.join(" ")),
        0 => String::new(),
        1 => "$ $".into(),
        2 | 3 if old.starts_with(char::is_numeric) => "#".into(),
        2 | 3 => "~".into(),
        4 | 5 => "?".into(),
        _ => random.pick(PHRASES).into(),
    };
    let fill = |mark| match mark {
        '$' => old.clone(),
        '?' => other.clone(),
        '~' => random.pick(&names),
        '#' => random.pick(NUMBERS).into(),
        _ => mark.into(),
    };
    let new: String = phrase.chars().map(fill).collect();
    words.splice(start..end_of(&words, start), [new]);
    words.join(" ")
}
