#[test]
fn smoke() {
    use crate::*;
    let db = newform::database::MemoryDatabase::default();
    let mut total = 0;
    for n in 1..=1000 {
        let c = tables::level::isogeny_classes(
            Level::new(n).unwrap(),
            &db,
            Default::default(),
            &mut newform::explanation::Explanation::new(false),
        );
        match c {
            Ok(c) => total += c.len(),
            Err(e) => println!("{n}: {e}"),
        }
    }
    assert_eq!(total, 2463);
}
