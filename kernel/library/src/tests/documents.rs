use deltahat_core::Budget;
use deltahat_doc::render::packed::{pack, unpack};
use deltahat_lang::Output;

use super::session;

#[test]
fn a_document_reads_back_as_it_was() {
    let cell = "explain M = minimize(/(a+b)*ab/)\n\
                    trace(M, \"aab\")\n\
                    compare(M, /a*b/)\n\
                    source(M)\n\
                    help(draw)";
    let mut outputs = Vec::<Output>::new();
    let budget = Budget::default();
    session().execute(cell, &mut outputs).unwrap();
    assert_eq!(outputs.len(), 5);
    for Output { doc, .. } in outputs {
        let packed = pack(&doc, &budget).unwrap();
        assert_eq!(unpack(&packed, &budget), Some(doc));
        assert_eq!(unpack(&packed[..packed.len() / 8 * 4], &budget), None);
    }
}
