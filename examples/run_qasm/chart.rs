//! Counts as a bar chart.

use std::cmp::Reverse;
use std::collections::BTreeMap;

const BAR_WIDTH: f64 = 40.0;

/// The most frequent outcomes in the order of their keys, and a line for the rest.
pub fn draw(counts: &BTreeMap<String, usize>, rows: usize) -> String {
    let (shots, most) = (counts.values().sum::<usize>(), counts.values().copied().max().unwrap_or(1));
    let mut shown = Vec::from_iter(counts);
    shown.sort_by_key(|&(_, count)| Reverse(count));
    let rest = shown.split_off(rows.min(shown.len()));
    shown.sort();
    let (mut chart, digits) = (String::new(), most.to_string().len());
    for (key, &count) in shown {
        let bar = "█".repeat((BAR_WIDTH * count as f64 / most as f64).round() as usize);
        chart +=
            format!("{key}  {count:digits$}  {:5.1}%  {bar}", 100.0 * count as f64 / shots as f64).trim_end();
        chart.push('\n');
    }
    if !rest.is_empty() {
        let others = rest.iter().map(|(_, count)| *count).sum::<usize>();
        chart += &format!("and {} more, with {others} of the {shots} shots; --rows draws them\n", rest.len());
    }
    chart
}

#[test]
fn the_rarest_outcomes_share_a_line() {
    let counts =
        BTreeMap::from([("00", 18), ("01", 2), ("11", 180)].map(|(key, count)| (key.to_owned(), count)));
    let lines = ["00   18    9.0%  ████", &format!("11  180   90.0%  {}", "█".repeat(40))];
    assert_eq!(
        draw(&counts, 2),
        lines.join("\n") + "\nand 1 more, with 2 of the 200 shots; --rows draws them\n"
    );
}
