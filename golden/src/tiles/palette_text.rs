//! Palettes that are text: JASC, GIMP, and lists of hexadecimal colours.

use super::Rgb;
use crate::{Error, Result};

/// A line that is not blank, trimmed, with its number.
type Line<'a> = (usize, &'a str);

/// Far more than 256 colours with their names.
const MAX_BYTES: usize = 1 << 16;

/// Whether `file` is a sound palette in text.
pub(crate) fn is_text_palette(file: &[u8]) -> bool {
    file.len() <= MAX_BYTES && matches!(parse(file), Some(Ok(colours)) if colours.len() > 1)
}

/// The colours in `file`, or `None` if it is not text.
pub(super) fn parse(file: &[u8]) -> Option<Result<Vec<Rgb>>> {
    let text = decode(file).replace("\r\n", "\n");
    let lines: Vec<Line> = (1..)
        .zip(text.split(['\n', '\r']))
        .map(|(number, line)| (number, line.trim_matches(is_blank)))
        .filter(|(_, line)| !line.is_empty())
        .collect();
    let ((_, heading), body) = lines.split_first()?;
    if heading.eq_ignore_ascii_case("JASC-PAL") {
        Some(jasc(body))
    } else if heading.eq_ignore_ascii_case("GIMP Palette") {
        Some(gimp(body))
    } else {
        is_text(&lines).then(|| hexadecimal_list(&lines))
    }
}

/// Raw colours can be printable by chance, but they hardly make several lines, or spell numbers.
fn is_text(lines: &[Line]) -> bool {
    let characters = || lines.iter().flat_map(|(_, line)| line.chars());
    let printable = |c: char| c.is_ascii_graphic() || is_blank(c);
    let numeric = |c: char| c.is_ascii_hexdigit() || ",;#$x \t".contains(c);
    let is_colour = |line: &Line| hexadecimal(line.1).is_some() || decimal(line).is_ok();
    lines.iter().any(is_colour)
        || lines.len() > 1 && characters().all(printable)
        || characters().count() > 6 && characters().all(numeric)
}

/// Only names and comments can be other than ASCII, so a legacy code page loses nothing.
fn decode(file: &[u8]) -> String {
    let unit = match file {
        [0xFF, 0xFE, ..] | [_, 0, _, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, _, 0, _, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(file).into_owned(),
    };
    let units: Vec<u16> = file.as_chunks().0.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units)
}

/// White space, a byte-order mark, or the end-of-file mark of DOS.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{1A}')
}

fn jasc(body: &[Line]) -> Result<Vec<Rgb>> {
    let [_version, (number, count), colours @ ..] = body else {
        let cause = "the JASC palette ends before its number of colours";
        return Err(Error::Unsupported(cause.into()));
    };
    if count.parse() != Ok(colours.len()) {
        let wanted = format!("the number of colours that follow, {}", colours.len());
        return Err(unexpected(&(*number, count), &wanted));
    }
    colours.iter().map(decimal).collect()
}

fn gimp(body: &[Line]) -> Result<Vec<Rgb>> {
    let is_setting = |line: &str| line.starts_with(char::is_alphabetic) && line.contains(':');
    body.iter()
        .filter(|(_, line)| !line.starts_with('#') && !is_setting(line))
        .map(decimal)
        .collect()
}

fn hexadecimal_list(lines: &[Line]) -> Result<Vec<Rgb>> {
    let wanted = "JASC-PAL, GIMP Palette or a colour as RRGGBB";
    lines
        .iter()
        .filter(|(_, line)| !line.starts_with(';'))
        .map(|line| hexadecimal(line.1).ok_or_else(|| unexpected(line, wanted)))
        .collect()
}

/// Three numbers; an alpha value or a name may follow.
fn decimal(line: &Line) -> Result<Rgb> {
    let mut levels = line.1.split_whitespace().map(str::parse);
    match [levels.next(), levels.next(), levels.next()] {
        [Some(Ok(red)), Some(Ok(green)), Some(Ok(blue))] => Ok([red, green, blue]),
        _ => Err(unexpected(line, "red, green and blue from 0 to 255")),
    }
}

/// `RRGGBB`, `#RRGGBB`, or Paint.NET's `AARRGGBB`.
fn hexadecimal(line: &str) -> Option<Rgb> {
    let digits = line.strip_prefix('#').unwrap_or(line);
    let append = |high: u32, digit: char| Some(high << 4 | digit.to_digit(16)?);
    let [_, colour @ ..] = digits.chars().try_fold(0, append)?.to_be_bytes();
    (digits.len() == 6 || digits.len() == 8 && digits == line).then_some(colour)
}

fn unexpected((number, line): &Line, wanted: &str) -> Error {
    let found: String = line.chars().take(40).collect();
    Error::Unsupported(format!(
        "line {number} of the palette has {found:?} in place of {wanted}"
    ))
}
