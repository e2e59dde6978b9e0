//! Columns side by side, as text.

use std::fmt::{self, Formatter};

use super::{Column, Difference, Row, Verdict};
use crate::bytes::hex;
use crate::conformance::LONGEST_PRINTED;
use crate::testrom::Kind;

const KINDS: [(Kind, &str); 3] = [
    (Kind::Required, "Required"),
    (Kind::Observed, "Observed, never failed"),
    (Kind::Probe, "Hardware probes"),
];

/// Displays a row for each case, how to reproduce each difference, and each column's totals.
///
/// The columns come from one version of the ROM. Those that never started are left out.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a>(pub &'a [Column]);

impl fmt::Display for Table<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let columns: Vec<_> = self.0.iter().filter(|one| one.has_started()).collect();
        if !columns.is_empty() {
            for (kind, heading) in KINDS {
                section(f, &columns, kind, heading)?;
            }
        }
        for column in &columns {
            shortest_failure(f, column)?;
        }
        let totals: Vec<_> = columns.into_iter().map(totals).collect();
        f.write_str(&totals.join("\n"))
    }
}

fn section(f: &mut Formatter<'_>, columns: &[&Column], kind: Kind, heading: &str) -> fmt::Result {
    let width = |column: &&Column| {
        let cells = column.cases.iter().map(|row| row.to_string().len());
        cells.fold(column.name.chars().count(), usize::max)
    };
    let widths: Vec<_> = columns.iter().map(width).collect();
    let line = |name: &str, cells: Vec<String>| {
        let cells = cells.iter().zip(&widths);
        let cells: Vec<_> = cells
            .map(|(cell, width)| format!("{cell:width$}"))
            .collect();
        format!("{name:24}  {}", cells.join("  "))
            .trim_end()
            .to_owned()
    };

    let names = columns.iter().map(|column| column.name.clone());
    writeln!(f, "{}", line(heading, names.collect()))?;
    let cases = columns[0].cases.iter().enumerate();
    for (index, case) in cases.filter(|(_, case)| case.kind == kind) {
        let rows = columns.iter().filter_map(|column| column.cases.get(index));
        let cells = rows.map(Row::to_string).collect();
        writeln!(f, "{}", line(&format!("  {}", case.name), cells))?;
        reproducers(f, columns, index)?;
    }
    writeln!(f)
}

/// The notes under a row. Columns that went wrong in different places each get their own.
fn reproducers(f: &mut Formatter<'_>, columns: &[&Column], case: usize) -> fmt::Result {
    let mut groups: Vec<(Vec<String>, Vec<&str>)> = Vec::new();
    for column in columns {
        let Some(difference) = column
            .cases
            .get(case)
            .and_then(|row| row.difference.as_ref())
        else {
            continue;
        };
        let notes = notes_on(difference);
        match groups.iter_mut().find(|group| group.0 == notes) {
            Some((_, names)) => names.push(&column.name),
            None => groups.push((notes, vec![&column.name])),
        }
    }
    for (notes, names) in &groups {
        if groups.len() > 1 {
            writeln!(f, "    in {}:", names.join(", "))?;
        }
        notes
            .iter()
            .try_for_each(|note| writeln!(f, "      {note}"))?;
    }
    Ok(())
}

fn notes_on(difference: &Difference) -> Vec<String> {
    let stream = difference.stream.as_ref().map(|stream| {
        let input = match stream.input.len() {
            ..=LONGEST_PRINTED => hex(&stream.input),
            size => format!("the {size} bytes at ${:06X}", stream.source),
        };
        format!("stream: {input} (length {})", stream.length)
    });
    let steps = (!difference.steps.is_empty()).then(|| format!("steps: {}", difference.steps));
    steps.into_iter().chain(stream).collect()
}

/// Explains the column's failure that has the shortest stream.
fn shortest_failure(f: &mut Formatter<'_>, column: &Column) -> fmt::Result {
    let failures = column
        .cases
        .iter()
        .filter(|row| row.verdict == Verdict::Fail);
    let divergences = failures.filter_map(|row| {
        let stream = row.difference.as_ref()?.stream.as_ref()?;
        Some((&row.name, stream.divergence.as_ref()?))
    });
    // A known mistake says more than a short stream does.
    let best = divergences.min_by_key(|(_, found)| (found.hint.is_none(), found.reproducer.len()));
    best.into_iter().try_for_each(|(case, divergence)| {
        writeln!(f, "{}, \"{case}\":\n{divergence}\n", column.name)
    })
}

fn totals(column: &Column) -> String {
    let differ = |kind| {
        let count = |verdict| {
            let rows = column.cases.iter();
            rows.filter(|row| (row.kind, row.verdict) == (kind, verdict))
                .count()
        };
        let differ = count(Verdict::Differs) + count(Verdict::Crashed) + count(Verdict::Froze);
        format!("{differ} of {}", differ + count(Verdict::Same))
    };
    let notes = column.notes.iter().map(|note| format!("\n  {note}"));
    let about = column.about.as_ref().map(|about| format!(" ({about})"));
    format!(
        "{}{}: {} passed, {} failed; {} observed cases and {} probes differ",
        column.name,
        about.unwrap_or_default(),
        column.passed,
        column.failed,
        differ(Kind::Observed),
        differ(Kind::Probe),
    ) + &notes.collect::<String>()
}
