use deltahat_core::{Budget, Result};
use deltahat_doc::Doc;
use deltahat_lang::{Kind, Object, Output, kind};

struct Faulty;

impl Object for Faulty {
    fn kind(&self) -> &'static Kind {
        &kind::DISPLAY
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        panic!("cannot be shown")
    }
}

#[test]
fn a_panic_is_an_error_in_its_cell() {
    let mut session = super::session();
    session.bind("F", Faulty.into());
    let error = session
        .execute("x = 1\nF", &mut Vec::<Output>::new())
        .unwrap_err();
    assert!(
        error
            .summary()
            .starts_with("internal error: cannot be shown")
    );
    assert!(session.execute("x", &mut Vec::<Output>::new()).is_ok());
}
