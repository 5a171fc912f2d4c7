//! From a draft to an instance.

use super::draft::Draft;
use super::{ReadOptions, Vartype, duplicates, numbering, spin};
use crate::declaration::check_basis;
use crate::error::{counted, excerpt};
use crate::{Error, Instance, Kind, Noted};

pub(super) fn instance(mut draft: Draft, options: &ReadOptions) -> Result<Noted<Instance>, Error> {
    check_basis(draft.declared.spin)?;
    check_weights(&mut draft)?;
    let ids = numbering::settle(&mut draft, options)?;
    let Draft { kind, mut notes, declared, vartype, entries, .. } = draft;
    if let Some(edge) = entries.iter().find(|entry| kind == Kind::Coins && entry.u != entry.v) {
        let [u, v] = [edge.u, edge.v].map(|end| excerpt(&ids.id(end).to_string()));
        return Err(Error::invalid(format!("an edge joins {u} and {v}, so this is a graph, not coins")).at(edge.line));
    }
    let entries = duplicates::merge(entries, kind, &ids, options.duplicates, &mut notes)?;
    if declared.partial {
        notes.push("the file holds a result that was not verified".to_owned());
    }
    let mut instance = Instance::new(kind, ids, entries)?.with_offset(declared.offset).with_partial(declared.partial);
    if options.vartype.or(vartype) == Some(Vartype::Spin) {
        instance = spin::rewritten(&instance, &mut notes)?;
    }
    Ok(Noted { value: instance, notes })
}

fn check_weights(draft: &mut Draft) -> Result<(), Error> {
    let Some(&line) = draft.unweighted.first().filter(|_| draft.unweighted.len() < draft.entries.len()) else {
        return Ok(());
    };
    if draft.kind == Kind::Coins {
        // A blank beside other coins' weights may as well mean 0 as 1.
        return Err(Error::ambiguous("this coin has no weight, though others have; write 0 if it has none").at(line));
    }
    let count = counted(draft.unweighted.len(), "edge");
    draft.notes.push(format!("line {line}: no weight, so it counts as 1 ({count} in all)"));
    Ok(())
}
