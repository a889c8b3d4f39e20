//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

pub const USAGE: &str = "\
usage: run_qasm FILE [OPTIONS]

  --shots N     how many times to run it (1024)
  --seed N      of the random numbers (0)
  --rows N      the most outcomes to draw (32)
  --one P       depolarizing after each gate of one qubit (0)
  --two P       the same after each gate of two, and on each qubit of a wider one (0)
  --damping P   decay from 1 to 0 on each qubit of a gate, after it (0)
  --readout P   the probability that a bit is read wrongly (0)";

#[derive(Debug, Default, PartialEq)]
pub struct Options {
    pub file: PathBuf,
    pub shots: usize,
    pub seed: u64,
    pub rows: usize,
    pub one: f64,
    pub two: f64,
    pub damping: f64,
    pub readout: f64,
}

impl Options {
    pub fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Options, String> {
        let (mut options, mut file) = (Options { shots: 1024, rows: 32, ..Options::default() }, None);
        while let Some(word) = words.next() {
            let Some(option) = word.to_str().filter(|word| word.starts_with("--")) else {
                if file.replace(word.clone()).is_some() {
                    return Err(format!("`{}` is a second file", word.display()));
                }
                continue;
            };
            let (name, value) = match option.split_once('=') {
                Some((name, value)) => (name, value.to_owned()),
                None => (option, words.next().unwrap_or_default().to_string_lossy().into_owned()),
            };
            let needs = |what: &str| format!("{name} needs {what}, but has `{value}`");
            let count =
                || value.parse().ok().filter(|&n| n > 0).ok_or_else(|| needs("a whole number above 0"));
            let probability = || {
                value
                    .parse()
                    .ok()
                    .filter(|p| (0.0..=1.0).contains(p))
                    .ok_or_else(|| needs("a number from 0 to 1"))
            };
            match name {
                "--shots" => options.shots = count()?,
                "--seed" => options.seed = value.parse().map_err(|_| needs("a whole number"))?,
                "--rows" => options.rows = count()?,
                "--one" => options.one = probability()?,
                "--two" => options.two = probability()?,
                "--damping" => options.damping = probability()?,
                "--readout" => options.readout = probability()?,
                _ => return Err(format!("there is no option {name}")),
            }
        }
        Ok(Options { file: file.ok_or("no file is given")?.into(), ..options })
    }
}

#[test]
fn options_are_read_or_refused() {
    let parse = |line: &str| Options::parse(line.split(' ').map(OsString::from));
    let expected = Options { file: "a.qasm".into(), shots: 7, rows: 32, two: 0.5, ..Options::default() };
    assert_eq!(parse("--two=0.5 a.qasm --shots 7"), Ok(expected));
    for (line, words) in
        [("a --one 2", "from 0 to 1"), ("a --shots", "above 0"), ("a b", "second"), ("--seed 1", "no file")]
    {
        assert!(parse(line).unwrap_err().contains(words), "{line}");
    }
}
