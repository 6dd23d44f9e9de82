use crate::newform::database::MemoryDatabase;
use crate::newform::eigenvalues::Eigenvalues;
use crate::newform::explanation::Explanation;
use crate::newform::search::eigenvalues_up_to;
use crate::planted::{Fault, with_fault};
use crate::{Level, Result, SearchMethod};

fn forms(n: u64, database: &MemoryDatabase, method: SearchMethod) -> Result<Vec<Eigenvalues>> {
    let explanation = &mut Explanation::new(false);
    let (mut forms, _) = eigenvalues_up_to(Level::new(n)?, database, method, 0, explanation)?;
    forms.sort_by(|f, g| f.ap.cmp(&g.ap));
    Ok(forms)
}

/// The last have many twists and forms with complex multiplication, oldforms that occur two and
/// three times in a sign space, and a first good prime of 13.
#[test]
fn the_filter_finds_the_forms_of_the_certificate() {
    let database = MemoryDatabase::default();
    for n in (11..200).chain([389, 5077, 6400 * 3, 864, 7776, 2310]) {
        let expected = forms(n, &database, SearchMethod::Ternary);
        assert_eq!(forms(n, &database, SearchMethod::Filter), expected, "{n}");
    }
}

#[test]
fn the_bound_is_never_met_while_a_form_is_hidden() {
    let search = |n| forms(n, &MemoryDatabase::default(), SearchMethod::Filter);
    let (with_a_form, without) = with_fault(Fault::HiddenForm, || (search(37), search(41)));
    assert!(with_a_form.unwrap_err().to_string().contains("could not be shown complete"));
    assert_eq!(without, Ok(Vec::new()));
}
