//! Whole levels from nothing, oldforms included: prime, twice a prime, and with many factors.

use findcurves::IsogenyClass;

#[divan::bench(args = [11, 5077, 9240, 30030, 100003, 234446], max_time = 5)]
fn curves(level: u64) -> Vec<IsogenyClass> {
    findcurves::curves(level).unwrap()
}

fn main() {
    divan::main();
}
