//! Reading a PDF as Chromium writes it, with its dictionaries uncompressed, and adding the page
//! numbers to its contents.
//!
//! Only printing tells on which page an entry falls, and a second print would double the time. So
//! the numbers are written into the first, as an update at the end of the file.

use std::collections::BTreeMap;
use std::fmt::Write;

/// The size of the numbers, and how far their baseline is above the foot of a line, in points.
const NUMBER_SIZE: f64 = 10.0;
const BASELINE: f64 = 3.4;
/// In Times every digit is half as wide as the type is large.
const DIGIT_WIDTH: f64 = NUMBER_SIZE / 2.0;

pub struct PdfFile<'a> {
    bytes: &'a [u8],
    /// Where each object starts, by its number.
    offsets: Vec<usize>,
    table_offset: usize,
    trailer: &'a str,
    /// The number of each page's object.
    pages: Vec<usize>,
    pub anchors: BTreeMap<&'a str, Anchor>,
}

#[derive(Clone, Copy)]
pub struct Anchor {
    /// From 1.
    pub page: usize,
    /// In points, from the foot of the page.
    pub height: f64,
}

/// The number that follows `key`.
fn number_after(dictionary: &str, key: &str) -> Option<usize> {
    let (_, rest) = dictionary.split_once(key)?;
    rest.split_whitespace().next()?.parse().ok()
}

/// What stands between the brackets that follow `key`.
fn array_after<'a>(dictionary: &'a str, key: &str) -> Option<&'a str> {
    let (_, rest) = dictionary.split_once(key)?;
    Some(rest.trim_start().strip_prefix('[')?.split_once(']')?.0)
}

fn references(array: &str) -> impl DoubleEndedIterator<Item = usize> {
    let number = |reference: &str| reference.split_whitespace().next()?.parse().ok();
    array.split('R').filter_map(number)
}

impl<'a> PdfFile<'a> {
    /// `None` if it is laid out in any other way.
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        let end = String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(40)..]);
        let table_offset = number_after(&end, "startxref")?;
        let rest = str::from_utf8(bytes.get(table_offset..)?).ok()?;
        let (table, trailer) = rest.strip_prefix("xref\n0 ")?.split_once("trailer")?;
        let offset = |line: &str| line.split(' ').next()?.parse().ok();
        let mut file = Self {
            bytes,
            offsets: table.lines().skip(1).map(offset).collect::<Option<_>>()?,
            table_offset,
            trailer,
            pages: Vec::new(),
            anchors: BTreeMap::new(),
        };
        let catalog = file.object(number_after(trailer, "/Root ")?)?;
        file.pages = file.leaves(number_after(catalog, "/Pages ")?)?;
        let destinations = file.object(number_after(catalog, "/Dests ")?)?;
        let anchors = destinations
            .split(']')
            .filter_map(|entry| file.anchor(entry));
        file.anchors = anchors.collect();
        Some(file)
    }

    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// The dictionary of an object that has no stream.
    fn object(&self, number: usize) -> Option<&'a str> {
        let rest = self.bytes.get(*self.offsets.get(number)?..)?;
        let len = rest.windows(7).position(|word| word == b"\nendobj")?;
        Some(
            str::from_utf8(&rest[..len])
                .ok()?
                .split_once(" obj")?
                .1
                .trim(),
        )
    }

    fn leaves(&self, root: usize) -> Option<Vec<usize>> {
        let mut pages = Vec::new();
        let mut pending = vec![root];
        for _ in 0..self.offsets.len() {
            let Some(number) = pending.pop() else { break };
            match array_after(self.object(number)?, "/Kids") {
                Some(kids) => pending.extend(references(kids).rev()),
                None => pages.push(number),
            }
        }
        Some(pages)
    }

    /// Reads `/name [12 0 R /XYZ 0 396.4 0`.
    fn anchor(&self, entry: &'a str) -> Option<(&'a str, Anchor)> {
        let (name, target) = entry.split_once(" [")?;
        let object = references(target).next()?;
        let anchor = Anchor {
            page: self.pages.iter().position(|page| *page == object)? + 1,
            height: target.split_whitespace().nth(5)?.parse().ok()?,
        };
        Some((name.rsplit('/').next()?, anchor))
    }

    /// The file with a page number at the right end of the first link to each of `entries`.
    pub fn with_page_numbers(&self, entries: &[&str]) -> Option<Vec<u8>> {
        let mut waiting = entries.to_vec();
        let mut objects = Vec::new();
        let mut next_free = self.offsets.len();
        let mut add = |objects: &mut Vec<(usize, String)>, body: String| {
            objects.push((next_free, body));
            next_free += 1;
            next_free - 1
        };
        let font = "<</Type /Font /Subtype /Type1 /BaseFont /Times-Roman>>";
        let font = add(&mut objects, font.to_owned());
        // The page's own drawing leaves its coordinates changed, so it goes between `q` and `Q`.
        let save = add(&mut objects, stream("q"));
        for &number in &self.pages {
            if waiting.is_empty() {
                break;
            }
            let page = self.object(number)?;
            let drawing = self.numbers_on(page, &mut waiting)?;
            let drawing = format!("Q /Artifact BMC BT 0.1 g /Numbers {NUMBER_SIZE} Tf\n{drawing}");
            let added = add(&mut objects, stream(&(drawing + "ET EMC")));
            let own = number_after(page, "/Contents ")?;
            let contents = format!("/Contents [{save} 0 R {own} 0 R {added} 0 R]");
            let page = replaced(page, &format!("/Contents {own} 0 R"), &contents)?;
            let fonts = format!("/Font <</Numbers {font} 0 R ");
            objects.push((number, replaced(&page, "/Font <<", &fonts)?));
        }
        waiting
            .is_empty()
            .then(|| self.updated(&objects, next_free))?
    }

    /// Draws the numbers of the entries that are on this page, and takes them off `waiting`.
    fn numbers_on(&self, page: &str, waiting: &mut Vec<&str>) -> Option<String> {
        let mut drawing = String::new();
        for link in references(array_after(page, "/Annots").unwrap_or_default()) {
            let link = self.object(link)?;
            let name = link.split_once("/Dest /").map(|(_, rest)| rest);
            let name = name.and_then(|rest| rest.split(['\n', ' ', '>']).next());
            let Some(at) = waiting.iter().position(|entry| Some(*entry) == name) else {
                continue;
            };
            let number = self.anchors.get(waiting.remove(at))?.page.to_string();
            let corner = |index: usize| {
                let mut corners = array_after(link, "/Rect")?.split_whitespace();
                corners.nth(index)?.parse::<f64>().ok()
            };
            let x = corner(2)? - DIGIT_WIDTH * number.len() as f64;
            let y = corner(1)? + BASELINE;
            writeln!(drawing, "1 0 0 1 {x:.2} {y:.2} Tm ({number}) Tj").ok()?;
        }
        Some(drawing)
    }

    /// The file with new and changed `objects` after it, which brings their count to `size`.
    fn updated(&self, objects: &[(usize, String)], size: usize) -> Option<Vec<u8>> {
        let mut update = "\n".to_owned();
        let mut table = "xref\n0 1\n0000000000 65535 f \n".to_owned();
        let mut objects: Vec<_> = objects.iter().collect();
        objects.sort();
        for (number, body) in objects {
            let offset = self.bytes.len() + update.len();
            writeln!(table, "{number} 1\n{offset:010} 00000 n ").ok()?;
            writeln!(update, "{number} 0 obj\n{body}\nendobj").ok()?;
        }
        let table_offset = self.bytes.len() + update.len();
        let trailer = replaced(
            self.trailer.split_once("startxref")?.0,
            &format!("/Size {}", self.offsets.len()),
            &format!("/Size {size}\n/Prev {}", self.table_offset),
        )?;
        writeln!(
            update,
            "{table}trailer{trailer}startxref\n{table_offset}\n%%EOF"
        )
        .ok()?;
        Some([self.bytes, update.as_bytes()].concat())
    }
}

fn stream(content: &str) -> String {
    format!("<</Length {}>> stream\n{content}\nendstream", content.len())
}

fn replaced(text: &str, old: &str, new: &str) -> Option<String> {
    text.contains(old).then(|| text.replacen(old, new, 1))
}
