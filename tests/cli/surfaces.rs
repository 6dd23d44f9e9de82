//! `surfaces`: its curves, its reasons, and its entries in the store.

use serde_json::json;

use crate::sandbox::{Sandbox, column, fields};
use crate::store::{failing, forge_entry};

/// X₀(23), X₀(29) and X₀(31) have these discriminants.
#[test]
fn modular_curves_are_found_and_not_called_proved() {
    let found = Sandbox::new().json("surfaces 1..31");
    assert_eq!(column(&found, "label"), json!(["23.2.a.a", "29.2.a.a", "31.2.a.a"]));
    assert_eq!(column(&found, "discriminant"), json!([23i64.pow(6), 29i64.pow(5), 31i64.pow(4)]));
    for surface in found {
        assert_eq!(
            fields(&surface, ["checked_to", "proved", "reason"]),
            json!([1009, false, null])
        );
    }
}

#[test]
fn each_reason_says_whether_it_is_proved() {
    let found = Sandbox::new().json("surfaces 214.2.a.e 544.2.a.h");
    let reasons = json!(["no principal polarisation", "a product or a Weil restriction"]);
    assert_eq!(column(&found, "reason"), reasons);
    assert_eq!(column(&found, "proved"), json!([true, false]));
    assert_eq!(column(&found, "curve"), json!([null, null]));
}

#[test]
fn shards_are_stored_read_and_verified() {
    let sandbox = Sandbox::new();
    let shards =
        ["1/2", "2/2"].map(|i| sandbox.json(&format!("surfaces 20..30 --store s.db --shard {i}")));
    assert_eq!(column(&shards.concat(), "label"), json!(["23.2.a.a", "29.2.a.a"]));
    assert_eq!(sandbox.json("surfaces 20..30 --store s.db"), shards.concat());
    assert_eq!(failing(&sandbox, ""), json!([]));

    let entry = r#"[["a",5,[["1 -1 0 0 0 1","0 1"],1009],null]]"#;
    forge_entry(&sandbox.database("s.db"), ("surfaces", 23, ""), entry);
    assert_eq!(sandbox.json("surfaces 23.2.a.a --store s.db")[0]["discriminant"], 800864);
    assert_eq!(failing(&sandbox, ""), json!([23]));
}

#[test]
fn what_is_no_surface_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.refuses("surfaces 11.2.a.a", "has dimension 1");
    sandbox.refuses("surfaces 13.2.e.a", "only in weight 2");
    sandbox.refuses("surfaces 23.2.a.b", "only 23.2.a.a");
    sandbox.refuses("surfaces 23 --format latex", "no format latex");
}
