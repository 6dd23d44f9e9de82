//! Where the published order departs from the rules: the permutations in `data/`.
//!
//! The files are sorted by level and searched in place, so they cost nothing to load.

const CLASSES: &str = include_str!("../../data/class_order.txt");
const CURVES: &str = include_str!("../../data/curve_order.txt");

/// Turns the classes of a level from the order of the rules into the published one.
pub(super) fn reorder_classes<T: Copy>(level: u64, order: &mut [T]) {
    permute(order, lookup(CLASSES, level, ""));
}

/// The same for the curves of the class with these letters.
pub(super) fn reorder_curves<T: Copy>(level: u64, letters: &str, order: &mut [T]) {
    permute(order, lookup(CURVES, level, letters));
}

/// The k-th number of `row` is the place, counted from 1, that the rules give the k-th item.
fn permute<T: Copy>(items: &mut [T], row: Option<&str>) {
    let Some(row) = row else { return };
    let places = row.split(' ').map(|place| place.parse::<usize>().expect("data/ holds numbers"));
    // A list of another length is not the one that was published, and keeps its order.
    if places.clone().count() == items.len() {
        let permuted: Vec<T> = places.map(|place| items[place - 1]).collect();
        items.copy_from_slice(&permuted);
    }
}

/// What follows the label on its line.
fn lookup(file: &'static str, level: u64, letters: &str) -> Option<&'static str> {
    let rows = from_level(file, level).lines().map(split_level).take_while(|row| row.0 == level);
    rows.filter_map(|(_, rest)| rest.strip_prefix(letters)?.strip_prefix(' ')).next()
}

/// The file from its first line at or above `level`, by bisection.
fn from_level(file: &str, level: u64) -> &str {
    let (mut low, mut high) = (0, file.len());
    while low < high {
        let start = file[..(low + high) / 2].rfind('\n').map_or(0, |newline| newline + 1);
        if split_level(&file[start..]).0 < level {
            low = file[start..].find('\n').map_or(file.len(), |newline| start + newline + 1);
        } else {
            high = start;
        }
    }
    &file[low..]
}

fn split_level(line: &str) -> (u64, &str) {
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    (line[..digits].parse().expect("a line of data/ starts with its level"), &line[digits..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_is_a_permutation_and_can_be_found() {
        for file in [CLASSES, CURVES] {
            for (level, rest) in file.lines().map(split_level) {
                let (letters, row) = rest.split_once(' ').unwrap();
                assert_eq!(lookup(file, level, letters), Some(row));
                let mut places: Vec<usize> = row.split(' ').map(|k| k.parse().unwrap()).collect();
                assert!(!places.is_sorted());
                places.sort();
                assert!(places.iter().copied().eq(1..=places.len()));
            }
            assert_eq!(lookup(file, 5077, "a"), None);
        }
    }
}
