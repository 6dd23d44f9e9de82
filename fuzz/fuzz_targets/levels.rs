//! LEVELS, whose clean form is a list of ascending ranges that do not touch.
#![no_main]

use findcurves_fuzz::{clean_form, levels};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(clean) = clean_form(levels, text) else { return };
    let mut least = 1;
    for range in clean.split(", ") {
        let (first, last) = range.split_once("..").unwrap_or((range, range));
        let [first, last] = [first, last].map(|end| end.parse::<u64>().unwrap());
        assert!(least <= first && first <= last && last <= 1_000_000_000, "{clean}");
        least = last + 2;
    }
    // Neither the order nor a repetition matters.
    let backwards: Vec<&str> = clean.rsplit(", ").chain(clean.split(", ")).collect();
    assert_eq!(levels(&backwards.join(" ").replace("..", "-")), Ok(clean));
});
