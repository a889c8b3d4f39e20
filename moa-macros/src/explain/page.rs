//! The layout of an explanation: labelled sections, tables, and long lines folded.

const LABEL: usize = 10;
pub const WIDTH: usize = 100;

#[derive(Default)]
pub struct Page(Vec<String>);

impl Page {
    pub fn section(&mut self, label: &str, lines: impl IntoIterator<Item = String>) {
        for (at, line) in lines.into_iter().enumerate() {
            self.0.push(format!("{:LABEL$}{line}", if at == 0 { label } else { "" }).trim_end().to_owned());
        }
        self.0.push(String::new());
    }

    pub fn heading(&mut self, text: String) {
        self.0.extend([text, String::new()]);
    }

    pub fn text(self) -> String {
        self.0.join("\n").trim_end().to_owned()
    }
}

/// Rows with their columns aligned.
pub fn table(rows: &[Vec<String>]) -> Vec<String> {
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max();
    let padded = |(column, cell): (usize, &String)| format!("{cell:0$}", width(column).unwrap_or(0) + 2);
    rows.iter()
        .map(|row| String::from_iter(row.iter().enumerate().map(padded)).trim_end().to_owned())
        .collect()
}

/// Breaks a long line, before the loosest operator that is near, and as far outside any brackets as can be.
pub fn folded(line: String) -> Vec<String> {
    let indent = " ".repeat(line.len() - line.trim_start().len() + 4);
    let (mut rest, mut lines) = (Vec::from_iter(line.chars()), Vec::new());
    let (room, mut depth) = (WIDTH - LABEL, 0);
    while rest.len() > room + 8 {
        let mut breaks = Vec::new();
        for (at, window) in rest[..room].windows(3).enumerate() {
            depth += i32::from("([{".contains(window[0])) - i32::from(")]}".contains(window[0]));
            let rank =
                ["+-", "*/"].iter().position(|symbols| symbols.contains(window[1]) && window[2] == ' ');
            if window[0] == ' ' && at > (room / 3).max(indent.len()) {
                breaks.push((rank.unwrap_or(2), depth, std::cmp::Reverse(at)));
            }
        }
        let Some((_, level, std::cmp::Reverse(at))) = breaks.into_iter().min() else { break };
        lines.push(String::from_iter(rest.drain(..=at)));
        rest.splice(0..0, indent.chars());
        depth = level;
    }
    lines.push(String::from_iter(rest));
    lines
}
